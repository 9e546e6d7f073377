#pragma once

#include <string>
#include <vector>

/// Grouped bars, from zero up.
struct Chart {
  struct Group {
    std::string label;
    std::vector<double> values;  ///< One for each series. NaN has no bar.
  };

  std::string title;
  std::vector<std::string> series;  ///< At most four.
  std::vector<Group> groups;
};

/// Writes the charts one below the other, as SVG. False if the file cannot be written.
bool write_charts(const std::string& path, const std::vector<Chart>& charts);
