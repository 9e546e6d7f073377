#include "solver/branch_verdict.hpp"

namespace keel {
namespace {

void label(Ending& ending, Stationarity stationarity) {
  ending.stationarity = stationarity;
  if (stationarity == Stationarity::strong) {
    ending.message += "; the pairs are strongly stationary";
  } else if (stationarity == Stationarity::bouligand) {
    ending.message += "; no branch of the pairs through the point leads lower";
  } else {
    ending.status = Status::acceptable;
    ending.message += concat("; the pairs are only ", stationarity == Stationarity::mordukhovich ? "M" : "A",
                             "-stationary: no branch that was tried leads lower, but another may");
  }
}

}  // namespace

std::optional<Branch> BranchVerdict::consider(Ending& ending) {
  const Assessment& at = ending.at;
  if (best_ && records_.is_clearly_below(best_->at, at)) return std::nullopt;
  const bool is_lower = !best_ || records_.is_clearly_below(at, best_->at);
  if (is_lower) search_ = BranchSearch(tolerance_);
  std::optional<Branch> branch = search_.next(at.pairs);
  label(ending, search_.stationarity());
  if (is_lower || ending.status <= best_->status) best_ = ending;
  records_.keep_branch_solution(best_->at);
  const bool is_settled = !is_lower && best_->status == Status::solved;
  return branch && !is_settled && branches_left_-- > 0 ? branch : std::nullopt;
}

std::optional<Ending> BranchVerdict::standing() const {
  return records_.has_standing_branch_solution() ? best_ : std::nullopt;
}

void BranchVerdict::label_untried(Ending& ending) const {
  if (ending.status > Status::acceptable || ending.stationarity != Stationarity::none) return;
  BranchSearch search(tolerance_);
  search.next(ending.at.pairs);
  label(ending, search.stationarity());
}

}  // namespace keel
