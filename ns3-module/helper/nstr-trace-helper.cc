// SPDX-License-Identifier: GPL-2.0-only

#include "nstr-trace-helper.h"

#include "nstr-trace-recorder.h"

#include "ns3/nstr-error.h"

namespace ns3
{

void
NstrTraceHelper::Enable(const std::string& folder, Time start, Time stop)
{
    if (start < Simulator::Now() || stop <= start)
    {
        throw NstrError("a trace must not start in the past, and must stop after it starts");
    }
    const auto recorder = Create<NstrTraceRecorder>(nstr::create_trace(folder));
    // By the time the simulation runs, the scenario has installed its devices.
    Simulator::ScheduleNow(&NstrTraceRecorder::Start, recorder, start, stop);
    Simulator::ScheduleDestroy([recorder] {
        recorder->Stop();
        recorder->Finish();
    });
}

} // namespace ns3
