// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_TRACE_FILES_H
#define NSTR_TRACE_FILES_H

// Reads a run folder back, for the tests of the trace.

#include <cstdint>
#include <map>
#include <string>
#include <vector>

namespace ns3::tracefiles
{

/// The cells of one line, by column.
using Row = std::map<std::string, std::string>;

/// @return the rows of a CSV file
std::vector<Row> ReadTable(const std::string& path);

/// @return the sum of a column over the rows that have all cells of `filter`
uint64_t Sum(const std::vector<Row>& rows, const std::string& column, const Row& filter = {});

/// @return whether the run.json in `folder` holds `text`
bool Mentions(const std::string& folder, const std::string& text);

} // namespace ns3::tracefiles

#endif // NSTR_TRACE_FILES_H
