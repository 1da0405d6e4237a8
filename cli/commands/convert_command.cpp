#include <sparsop/io/media/conversion.hpp>

#include "arguments.hpp"
#include "inputs.hpp"
#include "printing.hpp"

namespace sparsop::cli {

ExitCode convert_command(const Arguments& arguments) {
  const bool colour = arguments.target.colour;
  const io::detail::Conversion conversion{.path = arguments.out,
                                          .source = arguments.x,
                                          .colour = colour,
                                          .bits = arguments.bits,
                                          .rate = arguments.rate,
                                          .warn = print_warning};
  io::detail::check_conversion(conversion);
  io::detail::write_converted(read_input(arguments.x, {.colour = colour}), conversion);
  return success;
}

}  // namespace sparsop::cli
