// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_SCENARIO_CAPTURES_H
#define NSTR_SCENARIO_CAPTURES_H

#include "network.h"

namespace ns3::scenario
{

/// ns-3's own records of a run, in the run's folder.
class Captures
{
  public:
    /// Both must outlive this object.
    Captures(const nstr::RunPlan& plan, const Network& network);

    /// From now on, ns-3 captures what each AP sends and decodes, in a file for each link.
    void EnablePcap() const;

    /// Names those files by the network's links. Each exists once its link has had a beacon.
    void NamePcapFiles() const;

    /// From now on, ns-3 writes its ASCII trace of every PHY, a file for each.
    void EnableAscii() const;

  private:
    std::size_t CountAps() const;
    /// @return the path of an AP's captures, without the link and the extension
    std::string GetStem(std::size_t ap) const;

    const nstr::RunPlan& m_plan;
    const Network& m_network;
};

} // namespace ns3::scenario

#endif
