# The MPI example, on two processes of this machine.

SUITES += mpi
HAVE_mpi := command -v mpicc && command -v mpirun && command -v gcc && command -v clang
PACKAGES_mpi := build-essential clang libopenmpi-dev openmpi-bin
.PHONY: test-mpi

# For Open MPI: shared memory and loopback alone, whoever the user and however few the cores.
MPI_LOCAL := OMPI_MCA_plm=isolated OMPI_MCA_oob_tcp_if_include=lo OMPI_MCA_pml=ob1 \
  OMPI_MCA_btl=self,vader OMPI_MCA_btl_vader_single_copy_mechanism=none OMPI_MCA_osc=sm \
  OMPI_MCA_rmaps_base_oversubscribe=1 OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1

$(EXAMPLE_DIR)/mpi-%: c-examples/mpi.c $(EXAMPLE_INPUTS)
	@mkdir -p $(@D)
	$(call build_example,OMPI_CC=$* MPICH_CC=$* mpicc,$<,$@)

test-mpi: $(C_COMPILERS:%=$(EXAMPLE_DIR)/mpi-%)
	$(call run_each,$^,env $(MPI_LOCAL) mpirun -np 2)
