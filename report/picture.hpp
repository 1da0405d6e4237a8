// Pictures, and the slices of volumes, as inline SVG.
#pragma once

#include <string>
#include <vector>

#include <sparsop/report/layout.hpp>

namespace sparsop::detail::report {

/// The figure of a picture, or those of the three central slices of a volume, with their axes
/// marked and a bar for their values. `values` is one part of the layout. With no `channel`, the
/// layout's three channels are shown as red, green and blue.
std::vector<std::string> picture_figures(const std::string& title, const Vector<double>& values,
                                         const Layout& layout, std::optional<Index> channel,
                                         Greys greys);

}  // namespace sparsop::detail::report
