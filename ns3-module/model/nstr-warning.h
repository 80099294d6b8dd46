// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_WARNING_H
#define NSTR_WARNING_H

#include <iostream>
#include <string>

namespace ns3
{

/// Tells the user of something that makes the results differ from what they probably asked for.
inline void
NstrWarn(const std::string& text)
{
    // Not NS_LOG_WARN, which is off by default and absent from optimised builds.
    std::cerr << "nstr: warning: " << text << std::endl;
}

} // namespace ns3

#endif // NSTR_WARNING_H
