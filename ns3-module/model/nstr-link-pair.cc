// SPDX-License-Identifier: GPL-2.0-only

#include "nstr-link-pair.h"

#include "nstr-frame-exchange-manager.h"

#include "ns3/nstr-bridge.h"

#include <utility>

namespace ns3
{

bool
NstrLinkPair::Side::IsSafeToSendBeside() const
{
    const auto activity = link->GetActivity().Get();
    return activity == nstr::Activity::Idle || activity == nstr::Activity::Overheard;
}

void
NstrLinkPair::Assign(NstrFrameExchangeManager& first, NstrFrameExchangeManager& second)
{
    sides[0].link = &first;
    sides[1].link = &second;
    sides[1].index = 1;
}

const NstrLinkPair::Side*
NstrLinkPair::Find(const NstrFrameExchangeManager& link) const
{
    const auto side = std::ranges::find(sides, &link, &Side::link);
    return side == sides.end() ? nullptr : &*side;
}

NstrLinkPair::Side*
NstrLinkPair::Find(const NstrFrameExchangeManager& link)
{
    return const_cast<Side*>(std::as_const(*this).Find(link));
}

NstrLinkPair::Side&
NstrLinkPair::OtherThan(const Side& side)
{
    return sides[1 - side.index];
}

} // namespace ns3
