// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_LISTENING_LINK_H
#define NSTR_LISTENING_LINK_H

#include "nstr-link-activity.h"
#include "nstr-quick-link.h"

namespace ns3
{

/// What a link does about an RTS or a trigger frame that has just ended.
enum class NstrAnswer : uint8_t
{
    AS_USUAL,
    WITH_OTHER_LINK, ///< that link has been asked at the same time, and answers too
    WITHHELD,
};

/// The receiving half of a link: it notes what arrives, and drops padding and spoiled PPDUs.
class NstrListeningLink : public NstrQuickLink
{
  public:
    NstrListeningLink();

    /// @return what is going on
    NstrLinkActivity& GetActivity();

    /// @return the widest channel that a link may use when it joins another's start
    MHz_u GetIdleWidth();

  protected:
    /// A preamble has been decoded, and a PSDU follows.
    virtual void NotifyPsduBegins() = 0;

    /// A PSDU has been decoded, with no deaf spell during it.
    virtual void NotifyFrameDecoded(const WifiPsdu& psdu, const WifiTxVector& txVector) = 0;

    /// @return what to do about the RTS or trigger frame that has just ended
    virtual NstrAnswer ChooseAnswer() = 0;

    void RxStartIndication(WifiTxVector txVector, Time psduDuration) override;
    void PostProcessFrame(Ptr<const WifiPsdu> psdu, const WifiTxVector& txVector) override;
    void ReceiveMpdu(Ptr<const WifiMpdu> mpdu,
                     RxSignalInfo rxSignalInfo,
                     const WifiTxVector& txVector,
                     bool inAmpdu) override;
    void EndReceiveAmpdu(Ptr<const WifiPsdu> psdu,
                         const RxSignalInfo& rxSignalInfo,
                         const WifiTxVector& txVector,
                         const std::vector<bool>& perMpduStatus) override;

    NstrLinkActivity m_activity; ///< what the link has sent, decoded and sensed

  private:
    Ptr<const WifiMpdu> ConsiderRequest(Ptr<const WifiMpdu> request);
};

} // namespace ns3

#endif // NSTR_LISTENING_LINK_H
