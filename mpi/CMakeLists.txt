sparsop_library(mpi SOURCES *.cpp)
target_link_libraries(sparsop_mpi
  PUBLIC sparsop::operators MPI::MPI_CXX
  PRIVATE sparsop::fftw_mpi PkgConfig::SPARSOP_FFTW)
