/* What the program asks of its MPI module. The module is loaded only under an MPI launcher, so a
 * plain run neither links nor starts MPI. */
#ifndef SDNSCOPE_CLI_MPI_INTERFACE_H
#define SDNSCOPE_CLI_MPI_INTERFACE_H

#include <stddef.h>
#include <stdint.h>

typedef struct {
    /* Each returns 0 on success. */
    int (*start)(uint32_t *rank, uint32_t *ranks);
    int (*broadcast)(void *bytes, size_t size, uint32_t from);
    /* A status other than 0 ends every rank. */
    void (*finish)(int status);
} MpiInterface;

#define MPI_INTERFACE_SYMBOL "sdnscope_mpi_1"
extern const MpiInterface sdnscope_mpi_1;

#endif
