// SPDX-License-Identifier: GPL-2.0-only

#include "idle-categories.h"

#include "ns3/channel-access-manager.h"
#include "ns3/nstr-internals.h"
#include "ns3/qos-txop.h"
#include "ns3/simulator.h"

#include <algorithm>

namespace ns3::scenario
{
namespace
{

std::vector<Ptr<Txop>>& GetTxops(ChannelAccessManager& clock);

/// The list is private, and only an explicit instantiation may name such a member.
template <auto list>
struct TxopsOpener
{
    friend std::vector<Ptr<Txop>>& GetTxops(ChannelAccessManager& clock)
    {
        return clock.*list;
    }
};

template struct TxopsOpener<&ChannelAccessManager::m_txops>;

} // namespace

IdleCategories::IdleCategories(Ptr<WifiMac> mac)
    : m_linkIds(mac->GetLinkIds())
{
    for (const auto linkId : m_linkIds)
    {
        auto& list = GetTxops(*mac->GetChannelAccessManager(linkId));
        m_lists[&list] = list;
    }
    for (const auto index : {AC_BE, AC_BK, AC_VI, AC_VO})
    {
        if (const Txop* category = PeekPointer(mac->GetQosTxop(index)); IsIdle(*category))
        {
            m_hidden.insert(category);
            category->GetWifiMacQueue()->TraceConnectWithoutContext(
                "Enqueue",
                MakeCallback(&IdleCategories::NotifyEnqueued, this, category));
        }
    }
    Apply();
}

bool
IdleCategories::IsIdle(const Txop& category) const
{
    return category.GetWifiMacQueue()->QueueBase::IsEmpty() &&
           std::ranges::all_of(m_linkIds, [&](uint8_t linkId) {
               const auto& state = NstrTxopInternals::State(category, linkId);
               return state.access == Txop::NOT_REQUESTED && state.backoffSlots == 0;
           });
}

void
IdleCategories::NotifyEnqueued(const Txop* category, Ptr<const WifiMpdu>)
{
    // A clock may be going through its list. This still comes before the category's request.
    if (m_hidden.erase(category) > 0)
    {
        Simulator::ScheduleNow(&IdleCategories::Apply, this);
    }
}

void
IdleCategories::Apply()
{
    for (const auto& [list, all] : m_lists)
    {
        *list = all;
        std::erase_if(*list,
                      [this](const auto& each) { return m_hidden.contains(PeekPointer(each)); });
    }
}

} // namespace ns3::scenario
