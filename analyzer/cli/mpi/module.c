#include "cli/mpi/interface.h"

#include <limits.h>
#include <mpi.h>

static int start(uint32_t *rank, uint32_t *ranks) {
    int provided = 0;
    int own = 0;
    int count = 0;
    if (MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &provided) != MPI_SUCCESS ||
        MPI_Comm_rank(MPI_COMM_WORLD, &own) != MPI_SUCCESS ||
        MPI_Comm_size(MPI_COMM_WORLD, &count) != MPI_SUCCESS) {
        return 1;
    }
    *rank = (uint32_t)own;
    *ranks = (uint32_t)count;
    return 0;
}

static int broadcast(void *bytes, size_t size, uint32_t from) {
    return size > INT_MAX ||
           MPI_Bcast(bytes, (int)size, MPI_BYTE, (int)from, MPI_COMM_WORLD) != MPI_SUCCESS;
}

static void finish(int status) {
    if (status != 0) {
        (void)MPI_Abort(MPI_COMM_WORLD, status);
    }
    (void)MPI_Finalize();
}

const MpiInterface sdnscope_mpi_1 = {start, broadcast, finish};
