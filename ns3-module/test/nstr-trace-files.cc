// SPDX-License-Identifier: GPL-2.0-only

#include "nstr-trace-files.h"

#include <algorithm>
#include <fstream>
#include <sstream>

namespace ns3::tracefiles
{

std::vector<Row>
ReadTable(const std::string& path)
{
    const auto split = [](const std::string& line) {
        std::vector<std::string> cells;
        std::istringstream stream(line);
        for (std::string cell; std::getline(stream, cell, ',');)
        {
            cells.push_back(cell);
        }
        return cells;
    };
    std::ifstream file(path);
    std::string line;
    std::getline(file, line);
    const auto columns = split(line);
    std::vector<Row> rows;
    while (std::getline(file, line))
    {
        auto& row = rows.emplace_back();
        for (const auto& cell : split(line))
        {
            row.emplace(columns.at(row.size()), cell);
        }
    }
    return rows;
}

uint64_t
Sum(const std::vector<Row>& rows, const std::string& column, const Row& filter)
{
    uint64_t sum = 0;
    for (const auto& row : rows)
    {
        sum += std::ranges::includes(row, filter) ? std::stoull(row.at(column)) : 0;
    }
    return sum;
}

bool
Mentions(const std::string& folder, const std::string& text)
{
    std::ostringstream whole;
    whole << std::ifstream(folder + "/run.json").rdbuf();
    return whole.str().find(text) != std::string::npos;
}

} // namespace ns3::tracefiles
