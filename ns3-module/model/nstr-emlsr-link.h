// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_EMLSR_LINK_H
#define NSTR_EMLSR_LINK_H

#include "nstr-listening-link.h"

namespace ns3
{

/**
 * The part of an AP's link that keeps an EMLSR station on the link where it has answered an MU-RTS.
 *
 * ns-3.44 does this when it sends the MU-RTS, but undoes it if the station has a short TXOP during
 * that frame. If the station still answers, ns-3 then calls it on a second link, and aborts.
 */
class NstrEmlsrLink : public NstrListeningLink
{
  protected:
    void StartProtection(const WifiTxParameters& txParams) override;
    void ProtectionCompleted() override;

  private:
    void KeepToThisLinkIfEmlsr(Mac48Address station);

    std::optional<Mac48Address> m_onlyOneAsked; ///< by the present exchange's MU-RTS
};

} // namespace ns3

#endif // NSTR_EMLSR_LINK_H
