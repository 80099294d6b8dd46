// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/test.h"

/// ns-3's test runner, for builds outside an ns-3 source tree.
int
main(int argc, char* argv[])
{
    return ns3::TestRunner::Run(argc, argv);
}
