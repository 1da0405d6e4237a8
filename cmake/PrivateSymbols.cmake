# cmake -DLIBRARY=<archive> -DNM=<nm> -DOBJCOPY=<objcopy> -P PrivateSymbols.cmake
#
# The linker keeps one copy of each inline function, be it the program's or the library's. For two
# kinds of function, copies with one name are not interchangeable, so the library's get a suffix:
#
# - Whatever has a lambda in its name. Compilers order a lambda's captures differently, and number
#   the lambdas of a function differently.
# - Eigen's functions. They pad and align each other's workspace for the instruction set, and have
#   assertions or not.
#
# Making the symbols local would not do: the linker discards a copy by the name of its section
# group. That name is a symbol too, and is renamed with the others.
cmake_minimum_required(VERSION 3.25)

# The mangled name of a lambda is Ul <parameters> E <number> _.
set(private_name "_Z[A-Za-z0-9_]*Ul[A-Za-z0-9_]+E[0-9]*_[A-Za-z0-9_]*|_ZNK?5Eigen[A-Za-z0-9_]*")
set(names_file ${LIBRARY}.names)

execute_process(COMMAND ${NM} --defined-only --portability ${LIBRARY} OUTPUT_FILE ${names_file}
  RESULT_VARIABLE failed ERROR_VARIABLE complaint)
if(NOT failed)
  # Weak functions (W) and objects (V, u), and the names of section groups (n).
  file(STRINGS ${names_file} names REGEX "^(${private_name}) [WVun] ")
  list(TRANSFORM names REPLACE "^([^ ]+) .*" "\\1 \\1.sparsop\n")
  list(REMOVE_DUPLICATES names)
  file(WRITE ${names_file} "" ${names})
  execute_process(COMMAND ${OBJCOPY} --redefine-syms=${names_file} ${LIBRARY} ${LIBRARY}.renamed
    RESULT_VARIABLE failed ERROR_VARIABLE complaint)
endif()

if(failed)
  # So it is under link-time optimisation, whose objects serve only one compiler anyway.
  message(WARNING "The symbols of ${LIBRARY} could not be renamed. Link it only to programs "
    "with the same compiler and instruction set.\n${failed}: ${complaint}")
else()
  file(RENAME ${LIBRARY}.renamed ${LIBRARY})
endif()
file(REMOVE ${names_file} ${LIBRARY}.renamed)
