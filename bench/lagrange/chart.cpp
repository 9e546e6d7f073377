#include "chart.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <fstream>

namespace {

constexpr int kWidth = 800;
constexpr int kHeight = 200;
constexpr int kMargin = 10;
constexpr int kBaseline = 175;
constexpr int kTallest = 115;
constexpr std::array kColors{"#0072b2", "#e69f00", "#009e73", "#cc79a7"};

void box(std::ostream& out, long x, long y, long width, long height, const char* color) {
  out << "<rect x='" << x << "' y='" << y << "' width='" << width << "' height='" << height << "' fill='" << color
      << "'/>\n";
}

void text(std::ostream& out, long x, long y, const std::string& words, const char* style) {
  out << "<text x='" << x << "' y='" << y << "' " << style << ">" << words << "</text>\n";
}

void draw(std::ostream& out, const Chart& chart, int top) {
  const auto count = std::ssize(chart.series);
  text(out, kMargin, top + 18, chart.title, "font-weight='bold'");
  for (long k = 0; k < count; ++k) {
    box(out, kMargin + 160 * k, top + 27, 10, 10, kColors.at(k));
    text(out, kMargin + 160 * k + 15, top + 36, chart.series[k], "");
  }
  double largest = 1;
  for (const Chart::Group& group : chart.groups) {
    for (const double value : group.values) largest = std::fmax(largest, value);
  }
  const long pitch = (kWidth - 2 * kMargin) / std::ssize(chart.groups);
  const long bar = pitch / (count + 1);
  long left = kMargin;
  for (const Chart::Group& group : chart.groups) {
    for (long k = 0; k < count; ++k) {
      if (std::isnan(group.values[k])) continue;
      const long height = std::lround(kTallest * group.values[k] / largest);
      box(out, left + k * bar, top + kBaseline - height, bar - 1, height, kColors.at(k));
      text(out, left + k * bar + bar / 2, top + kBaseline - height - 3, std::to_string(std::lround(group.values[k])),
           "text-anchor='middle' font-size='9'");
    }
    text(out, left + count * bar / 2, top + kBaseline + 15, group.label, "text-anchor='middle'");
    left += pitch;
  }
}

}  // namespace

bool write_charts(const std::string& path, const std::vector<Chart>& charts) {
  const auto height = kHeight * std::ssize(charts);
  std::ofstream out(path);
  out << "<svg xmlns='http://www.w3.org/2000/svg' width='" << kWidth << "' height='" << height
      << "' font-family='sans-serif' font-size='12'>\n";
  box(out, 0, 0, kWidth, height, "white");
  for (int k = 0; k < std::ssize(charts); ++k) draw(out, charts[k], k * kHeight);
  out << "</svg>\n";
  return out.flush().good();
}
