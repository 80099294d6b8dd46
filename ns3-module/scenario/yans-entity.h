// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_SCENARIO_YANS_ENTITY_H
#define NSTR_SCENARIO_YANS_ENTITY_H

#include "skimming-entity.h"

namespace ns3::scenario
{

/**
 * The skimming receiver of a Yans PHY, which only times a header that cannot fail.
 *
 * That leaves out what the scenario does not use with this PHY: BSS colours, frame capture, trigger
 * frames and the trace source PhyRxBegin. Each field is still reported as busy time of its own,
 * because the moments at which the MAC looks at its counters decide ties.
 */
template <class Entity>
class YansEntity : public SkimmingEntity<Entity>
{
  public:
    using SkimmingEntity<Entity>::SkimmingEntity;

    void StartReceivePreamble(Ptr<const WifiPpdu> ppdu,
                              RxPowerWattPerChannelBand& powers,
                              Time duration) override
    {
        auto& phy = *this->m_wifiPhy;
        if (!this->GetCurrentPreambleEvents().empty() || NstrPhyInternals::CurrentSignal(phy) ||
            !this->m_state->IsStateIdle())
        {
            Entity::StartReceivePreamble(ppdu, powers, duration);
            return;
        }
        const auto signal = this->CreateInterferenceEvent(ppdu, duration, powers);
        this->AddPreambleEvent(signal);
        NstrPhyInternals::Interference(phy).NotifyRxStart(phy.GetCurrentFrequencyRange());
        this->m_endPreambleDetectionEvents.push_back(
            Simulator::Schedule(m_detectionTime, [this, signal] { Detect(signal); }));
    }

    void SwitchMaybeToCcaBusy(const Ptr<const WifiPpdu> ppdu) override
    {
        if (IsAirEmpty())
        {
            return;
        }
        if (const auto busy = this->GetCcaIndication(ppdu))
        {
            ReportBusy(busy->first, busy->second);
            return;
        }
        Entity::SwitchMaybeToCcaBusy(ppdu);
    }

    void NotifyCcaBusy(const Ptr<const WifiPpdu>, Time duration, WifiChannelListType list) override
    {
        ReportBusy(duration, list);
    }

  protected:
    bool LooksIntoMpdus() const override
    {
        return false;
    }

  private:
    using Field = const NstrPpduFormat::Field*;

    void Detect(const Ptr<Event>& signal)
    {
        auto& phy = *this->m_wifiPhy;
        const auto* format = this->FindIfHeaderIsSure(signal);
        const auto power = signal->GetRxPower();
        if (format && power >= m_faintestDetected && this->IsSupported(signal->GetPpdu()))
        {
            NstrPhyParts::LockOn(phy, signal);
            m_lastField = &format->GetFields().back();
            const auto& preamble = format->GetFields().front();
            ReportBusy(preamble.end - m_detectionTime);
            AwaitEnd(&preamble, preamble.end - m_detectionTime);
            return;
        }
        this->EndPreambleDetectionPeriod(signal);
        if (format && NstrPhyInternals::CurrentSignal(phy) == signal)
        {
            m_faintestDetected = std::min(m_faintestDetected, power);
        }
    }

    void AwaitEnd(Field field, Time duration)
    {
        NstrPhyParts::FieldEnd(*this->m_wifiPhy) =
            Simulator::Schedule(duration, [this, field] { End(field); });
    }

    void End(Field field)
    {
        const auto& signal = NstrPhyInternals::CurrentSignal(*this->m_wifiPhy);
        if (!this->IsAlone())
        {
            this->EndReceiveField(field->name, signal);
            return;
        }
        if (field->mayFail)
        {
            this->GetRandomValue();
        }
        if (field == m_lastField)
        {
            this->StartReceivePayload(signal);
            return;
        }
        const auto duration = field[1].end - field->end;
        AwaitEnd(field + 1, duration);
        ReportBusy(duration);
    }

    /// Marks no single 20 MHz part as busy. Only the answer to a trigger frame asks for those.
    void ReportBusy(Time duration, WifiChannelListType list = WIFI_CHANLIST_PRIMARY)
    {
        if (!m_idleParts)
        {
            const auto parts = Count20MHzSubchannels(this->m_wifiPhy->GetChannelWidth());
            m_idleParts.emplace(parts > 1 ? parts : 0);
        }
        this->m_state->SwitchMaybeToCcaBusy(duration, list, *m_idleParts);
    }

    bool IsAirEmpty() const
    {
        const auto& interference = NstrPhyInternals::Interference(*this->m_wifiPhy);
        const auto& band = NstrInterferenceInternals::Bands(interference).begin()->first;
        const auto& changes = NstrInterferenceInternals::Changes(interference, band);
        return std::prev(changes.end())->first <= Simulator::Now();
    }

    Time m_detectionTime{WifiPhy::GetPreambleDetectionDuration()};
    Watt_u m_faintestDetected{std::numeric_limits<double>::infinity()};
    Field m_lastField{nullptr}; ///< of the header under way
    std::optional<std::vector<Time>> m_idleParts;
};

} // namespace ns3::scenario

#endif
