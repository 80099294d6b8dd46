// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_ERROR_H
#define NSTR_ERROR_H

#include <stdexcept>

namespace ns3
{

/**
 * A set-up that cannot work, or a policy's failure. It passes through Simulator::Run; uncaught, it
 * ends the program with its message.
 */
class NstrError : public std::runtime_error
{
  public:
    using std::runtime_error::runtime_error;
};

} // namespace ns3

#endif // NSTR_ERROR_H
