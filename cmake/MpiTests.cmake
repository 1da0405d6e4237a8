# Lets Open MPI start more ranks than there are cores, also as root in a container.
set(sparsop_mpi_environment OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
  OMPI_MCA_rmaps_base_oversubscribe=1 OMPI_MCA_mpi_yield_when_idle=1 OPENBLAS_NUM_THREADS=1)

# A hang is a failure, so each has a limit on its time.
function(sparsop_mpi_test name ranks target)
  add_test(NAME ${name}
    COMMAND ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG} ${ranks} $<TARGET_FILE:${target}>)
  set_tests_properties(${name} PROPERTIES
    ENVIRONMENT "${sparsop_mpi_environment}" PROCESSORS ${ranks} TIMEOUT 600)
endfunction()
