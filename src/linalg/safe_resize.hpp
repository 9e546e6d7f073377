// Members that vector.hpp adds to Eigen's Matrix and Array, through the plugins that Eigen documents for that.
//
// Eigen resizes by freeing and then allocating. If that throws, the object keeps the freed pointer, and its destructor
// frees it again. These hide the members that resize, which assignments call too, and empty the object first.

void resize(Eigen::Index size) {
  empty_unless(size);
  Base::resize(size);
}

void resize(Eigen::Index rows, Eigen::Index columns) {
  // Without a sign, since Eigen has yet to check that the product fits.
  empty_unless(static_cast<std::size_t>(rows) * static_cast<std::size_t>(columns));
  Base::resize(rows, columns);
}

void resize(Eigen::NoChange_t /*rows*/, Eigen::Index columns) { resize(this->rows(), columns); }
void resize(Eigen::Index rows, Eigen::NoChange_t /*columns*/) { resize(rows, this->cols()); }

// NOLINTBEGIN(readability-identifier-naming)
template <typename Other>
void resizeLike(const Eigen::EigenBase<Other>& other) {
  empty_unless(other.size());
  Base::resizeLike(other);
}

auto& setZero(auto... sizes) { return resized(sizes...).setZero(); }
auto& setOnes(auto... sizes) { return resized(sizes...).setOnes(); }
auto& setRandom(auto... sizes) { return resized(sizes...).setRandom(); }
auto& setConstant(const auto& value) { return Base::setConstant(value); }
auto& setConstant(Eigen::Index size, const auto& value) { return resized(size).setConstant(value); }
auto& setConstant(auto rows, auto columns, const auto& value) { return resized(rows, columns).setConstant(value); }
// NOLINTEND(readability-identifier-naming)

/// From a diagonal, a triangle or the like. The constraint makes the compiler prefer this to Eigen's own.
template <typename Other>
requires(Base::MaxSizeAtCompileTime == Eigen::Dynamic) auto& operator=(const Eigen::EigenBase<Other>& other) {
  empty_unless(other.size());
  return Base::operator=(other);
}

private:
void empty_unless(std::size_t size) {
  if constexpr (Base::MaxSizeAtCompileTime == Eigen::Dynamic) {
    if (size == static_cast<std::size_t>(this->size())) return;
    Base::resize(Base::RowsAtCompileTime == Eigen::Dynamic ? 0 : this->rows(),
                 Base::ColsAtCompileTime == Eigen::Dynamic ? 0 : this->cols());
  }
}

Base& resized(auto... sizes) {
  if constexpr (sizeof...(sizes) > 0) resize(sizes...);
  return *this;
}

public:
