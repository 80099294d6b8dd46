// SPDX-License-Identifier: GPL-2.0-only

#include "nstr-emlsr-link.h"

#include "ns3/wifi-protection.h"

namespace ns3
{

void
NstrEmlsrLink::StartProtection(const WifiTxParameters& txParams)
{
    m_onlyOneAsked.reset();
    // Of several stations, nobody can tell which have answered.
    if (const auto* request = dynamic_cast<WifiMuRtsCtsProtection*>(txParams.m_protection.get());
        request && request->muRts.GetNUserInfoFields() == 1)
    {
        m_onlyOneAsked = *GetTfRecipients(request->muRts).begin();
    }
    EhtFrameExchangeManager::StartProtection(txParams);
}

void
NstrEmlsrLink::ProtectionCompleted()
{
    if (m_onlyOneAsked)
    {
        KeepToThisLinkIfEmlsr(*m_onlyOneAsked);
    }
    EhtFrameExchangeManager::ProtectionCompleted();
}

void
NstrEmlsrLink::KeepToThisLinkIfEmlsr(Mac48Address station)
{
    const auto stations = GetWifiRemoteStationManager();
    if (!stations->GetEmlsrEnabled(station) || !m_sentRtsTo.insert(station).second)
    {
        return;
    }
    const auto mld = stations->GetMldAddress(station).value();
    for (const auto other : m_mac->GetLinkIds())
    {
        if (other != m_linkId && m_mac->GetWifiRemoteStationManager(other)->GetEmlsrEnabled(mld))
        {
            m_mac->BlockUnicastTxOnLinks(WifiQueueBlockedReason::USING_OTHER_EMLSR_LINK,
                                         mld,
                                         {other});
        }
    }
}

} // namespace ns3
