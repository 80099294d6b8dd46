// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_SCENARIO_BLOCK_CACHE_H
#define NSTR_SCENARIO_BLOCK_CACHE_H

namespace ns3::scenario
{

/**
 * From now on, `delete` on this thread keeps small blocks for the next `new` of that size.
 *
 * ns-3 makes and frees small objects in bursts that overflow malloc's own cache. This program
 * replaces the two operators for that; until this is called they are plain malloc and free.
 */
void EnableBlockCache();

} // namespace ns3::scenario

#endif
