// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_QUICK_ENTITY_H
#define NSTR_QUICK_ENTITY_H

#include "nstr-internals.h"
#include "nstr-phy-parts.h"
#include "nstr-ppdu-format.h"
#include "nstr-timed-ppdu.h"

#include "ns3/eht-ppdu.h"
#include "ns3/erp-ofdm-ppdu.h"
#include "ns3/error-rate-model.h"
#include "ns3/simulator.h"
#include "ns3/wifi-psdu.h"
#include "ns3/wifi-utils.h"

#include <algorithm>
#include <map>

namespace ns3
{

/**
 * An OFDM, HE or EHT entity of a PHY that does not work out a chance of error which it knows is 0.
 *
 * That is so for a signal that has the air to itself, and is as strong as one for which ns-3 has
 * said so before. From the moment that another signal arrives, ns-3's own code goes on. The PHY
 * makes the same reports in the same order, and draws the same random numbers.
 */
template <class Entity>
class NstrQuickEntity : public Entity
{
  public:
    /// @param stock the entity that this one replaces, which must not be receiving
    explicit NstrQuickEntity(const Entity& stock)
        : Entity(stock)
    {
    }

    Ptr<WifiPpdu> BuildPpdu(const WifiConstPsduMap& psdus,
                            const WifiTxVector& txVector,
                            Time duration) override
    {
        const auto ppdu = Entity::BuildPpdu(psdus, txVector, duration);
        if (ppdu->GetType() != WIFI_PPDU_TYPE_SU)
        {
            return ppdu;
        }
        return Create<NstrTimedPpdu<Ppdu>>(static_cast<const Ppdu&>(*ppdu));
    }

  protected:
    using Status = PhyEntity::PhyFieldRxStatus;

    /// @return whether the MAC must get each MPDU of `psdu` as it ends
    virtual bool IsHandedUpInParts(const WifiPsdu& psdu) const
    {
        return psdu.GetNMpdus() > 1;
    }

    /// @return the format of `signal`, if that has met no other and its header cannot fail
    NstrPpduFormat* FindIfHeaderIsSure(const Ptr<Event>& signal)
    {
        auto* format = FindIfAlone(signal);
        if (format && !m_isHeaderSure)
        {
            const auto isSure = [&](const auto& field) {
                return !field.mayFail || this->GetPhyHeaderSnrPer(field.name, signal).per == 0;
            };
            const auto power =
                HasOneBand() ? signal->GetRxPower() : this->GetRxPowerForPpdu(signal);
            m_isHeaderSure = format->sureHeader.IsReachedBy(power, [&] {
                return std::ranges::all_of(format->GetFields(), isSure);
            });
        }
        return m_isHeaderSure.value_or(false) ? format : nullptr;
    }

    Status DoEndReceiveField(WifiPpduField field, Ptr<Event> signal) override
    {
        if (field == WIFI_PPDU_FIELD_PREAMBLE || field == WIFI_PPDU_FIELD_TRAINING ||
            !FindIfHeaderIsSure(signal) || !IsSupported(signal->GetPpdu()))
        {
            return Entity::DoEndReceiveField(field, signal);
        }
        this->GetRandomValue();
        if constexpr (std::is_base_of_v<HePhy, Entity>)
        {
            if (field != WIFI_PPDU_FIELD_NON_HT_HEADER)
            {
                return this->ProcessSig(signal, Status(true), field);
            }
        }
        return Status(true);
    }

    Time DoStartReceivePayload(Ptr<Event> signal) override
    {
        auto* format = FindIfAlone(signal);
        if (!format || !IsPayloadSure(*format) || LooksIntoMpdus())
        {
            return Entity::DoStartReceivePayload(signal);
        }
        const auto ppdu = signal->GetPpdu();
        const PhyEntity::UidStaIdPair user{ppdu->GetUid(), SU_STA_ID};
        this->m_signalNoiseMap[user] = format->latestLevel.signalAndNoise;
        m_outcomes = &this->m_statusPerMpduMap[user];
        m_psdu = this->GetAddressedPsduInPpdu(ppdu);

        const bool isInParts = IsHandedUpInParts(*m_psdu);
        if (isInParts)
        {
            std::size_t index = 0;
            for (const auto& end : format->GetMpduEnds(*ppdu, *m_psdu))
            {
                this->m_endOfMpduEvents.push_back(
                    Simulator::Schedule(end, [this, index] { EndPart(index); }));
                ++index;
            }
        }
        const auto duration = ppdu->GetTxDuration() - format->GetFields().back().end;
        this->NotifyPayloadBegin(ppdu->GetTxVector(), duration);
        this->m_endRxPayloadEvents.push_back(Simulator::Schedule(duration, [this, isInParts] {
            if (!isInParts)
            {
                EndAllParts();
            }
            this->EndReceivePayload(m_signal);
        }));
        return duration;
    }

    /// @return whether the latest signal that was asked about has met no other
    bool IsAlone() const
    {
        // ns-3 forgets past signals when a new one finds the PHY idle, and none while it receives.
        // One change is always there, and the others are the signal's start and end.
        return m_changes->size() == 3;
    }

    /// @return whether the PHY can decode `ppdu`
    bool IsSupported(const Ptr<const WifiPpdu>& ppdu)
    {
        if (!m_isSupported)
        {
            m_isSupported = this->IsAllConfigSupported(WIFI_PPDU_FIELD_SIG_A, ppdu);
        }
        return *m_isSupported;
    }

    /// @return whether the PHY does more with an MPDU than to draw whether noise has spoilt it
    virtual bool LooksIntoMpdus() const
    {
        return NstrPhyParts::LooksIntoMpdus(*this->m_wifiPhy);
    }

  private:
    template <class Case, class Then, class Else>
    using If = std::conditional_t<std::is_same_v<Entity, Case>, Then, Else>;
    using Ppdu = If<EhtPhy, EhtPpdu, If<HePhy, HePpdu, If<ErpOfdmPhy, ErpOfdmPpdu, OfdmPpdu>>>;
    using Changes = std::remove_reference_t<decltype(NstrInterferenceInternals::Changes(
        std::declval<InterferenceHelper>(),
        WifiSpectrumBandInfo()))>;

    /// @return the format of `signal`, if that is a plain PPDU which has met no other signal
    NstrPpduFormat* FindIfAlone(const Ptr<Event>& signal)
    {
        if (signal != m_signal)
        {
            TurnTo(signal);
        }
        return IsAlone() ? m_format : nullptr;
    }

    void TurnTo(const Ptr<Event>& signal)
    {
        auto& phy = *this->m_wifiPhy;
        m_signal = signal;
        m_format = nullptr;
        m_isHeaderSure.reset();
        m_isSupported.reset();
        // Every signal is entered in all bands, so one of them tells.
        m_changes = &NstrInterferenceInternals::Changes(NstrPhyInternals::Interference(phy),
                                                        signal->GetRxPowerPerBand().begin()->first);
        const auto ppdu = signal->GetPpdu();
        const auto& txVector = ppdu->GetTxVector();
        if (IsAlone() && ppdu->GetType() == WIFI_PPDU_TYPE_SU &&
            txVector.GetInactiveSubchannels().empty())
        {
            const auto key = NstrPpduFormat::GetKey(phy, txVector);
            m_format = &m_formats.try_emplace(key, *this, txVector, phy.GetPhyBand()).first->second;
        }
    }

    /// As on a Yans PHY, where to name a band takes longer than anything else here.
    bool HasOneBand() const
    {
        return m_signal->GetRxPowerPerBand().size() == 1;
    }

    bool IsPayloadSure(NstrPpduFormat& format) const
    {
        auto& level = format.latestLevel;
        if (HasOneBand() && m_signal->GetRxPower() == level.power)
        {
            return format.surePayload.IsReachedBy(level.power, [] { return false; });
        }
        const auto& txVector = m_signal->GetPpdu()->GetTxVector();
        const auto [width, band] = this->GetChannelWidthAndBand(txVector, SU_STA_ID);
        const auto& interference = NstrPhyInternals::Interference(*this->m_wifiPhy);
        const auto snr = interference.CalculateSnr(m_signal, width, txVector.GetNss(), band);
        level.power = m_signal->GetRxPower(band);
        level.signalAndNoise.signal = WToDbm(level.power);
        level.signalAndNoise.noise = WToDbm(level.power / snr);
        level.ofMpdu.rssi = level.signalAndNoise.signal;
        level.ofMpdu.snr = DbToRatio(level.signalAndNoise.signal - level.signalAndNoise.noise);

        const auto isSure = [&](uint64_t bits) {
            const auto antennas = this->m_wifiPhy->GetNumberOfAntennas();
            return interference.GetErrorRateModel()->GetChunkSuccessRate(txVector.GetMode(),
                                                                         txVector,
                                                                         snr,
                                                                         bits,
                                                                         antennas) == 1;
        };
        // ns-3 has one table for short frames and one for long ones.
        return format.surePayload.IsReachedBy(level.power,
                                              [&] { return isSure(8) && isSure(8 << 16); });
    }

    /// Another signal, or a user's error model, may have come since the payload began.
    bool IsStillSure() const
    {
        return IsAlone() && !LooksIntoMpdus();
    }

    void EndPart(std::size_t index)
    {
        if (!IsStillSure())
        {
            EndDisturbedPart(index);
            return;
        }
        this->GetRandomValue();
        m_outcomes->push_back(true);
        this->m_state->NotifyRxMpdu(Create<const WifiPsdu>(m_psdu->begin()[index], false),
                                    m_format->latestLevel.ofMpdu,
                                    m_signal->GetPpdu()->GetTxVector());
    }

    void EndAllParts()
    {
        for (std::size_t index = 0; index < m_psdu->GetNMpdus(); ++index)
        {
            if (IsStillSure())
            {
                this->GetRandomValue();
                m_outcomes->push_back(true);
            }
            else
            {
                EndDisturbedPart(index);
            }
        }
    }

    void EndDisturbedPart(std::size_t index)
    {
        if (m_endsOf != m_signal)
        {
            m_endsOf = m_signal;
            m_ends = m_format->GetMpduEnds(*m_signal->GetPpdu(), *m_psdu);
        }
        const auto start = index > 0 ? m_ends[index - 1] : Time{};
        this->EndOfMpdu(m_signal, m_psdu->begin()[index], index, start, m_ends[index] - start);
    }

    std::map<NstrPpduFormat::Key, NstrPpduFormat> m_formats;

    Ptr<Event> m_signal;               ///< the latest one, which all that follows is about
    const Changes* m_changes{nullptr}; ///< the PHY's record of one of its bands
    NstrPpduFormat* m_format{nullptr}; ///< none if it is left to ns-3
    std::optional<bool> m_isHeaderSure;
    std::optional<bool> m_isSupported;
    Ptr<const WifiPsdu> m_psdu;
    std::vector<bool>* m_outcomes{nullptr}; ///< ns-3's list of its MPDUs so far
    Ptr<Event> m_endsOf;
    std::vector<Time> m_ends; ///< of the MPDUs of `m_endsOf`
};

} // namespace ns3

#endif // NSTR_QUICK_ENTITY_H
