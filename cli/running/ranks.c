#include "cli/running/ranks.h"

#include <assert.h>
#include <limits.h>
#include <string.h>
#include <time.h>

static bool counts_several(const char *variable)
{
    const char *text = getenv(variable);
    return text && strtol(text, NULL, 10) > 1;
}

/* By mpirun, or by srun --mpi=pmix. Asking MPI itself would cost every run its start-up. */
static bool is_one_of_several(void)
{
    const char *choice = getenv("TLSIM_MPI");
    return !(choice && strcmp(choice, "off") == 0) &&
           (counts_several("OMPI_COMM_WORLD_SIZE") ||
            (getenv("PMIX_RANK") && counts_several("SLURM_STEP_NUM_TASKS")));
}

#ifdef TLSIM_MPI

#include <mpi.h>

#define FIRST_PAUSE_NS 20000
#define LONGEST_PAUSE_NS 1000000
#define PIECE_BYTES ((size_t)INT_MAX)

enum {
    TAG_NOTE,
    TAG_PACKET,
    TAG_JOB
};

/* A delivery without its packet, which follows; or a rank's last word. */
typedef struct {
    tl_job job;
    uint64_t packet_size;
    bool leaving;
    tl_error error;
} note;

/* MPI's own wait spins, and would take a core from the replications. Returns the sender. */
static int receive(void *bytes, int size, int source, int tag)
{
    MPI_Status status;
    long pause_ns = FIRST_PAUSE_NS;
    for (int arrived = 0;;) {
        /* A probe looks before it makes progress, so the second sees what the first let in. */
        for (int look = 0; look < 2 && !arrived; look++)
            MPI_Iprobe(source, tag, MPI_COMM_WORLD, &arrived, &status);
        if (arrived)
            break;
        nanosleep(&(struct timespec){.tv_nsec = pause_ns}, NULL);
        pause_ns = 2 * pause_ns < LONGEST_PAUSE_NS ? 2 * pause_ns : LONGEST_PAUSE_NS;
    }
    MPI_Recv(bytes, size, MPI_BYTE, status.MPI_SOURCE, tag, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
    return status.MPI_SOURCE;
}

static int piece_size(const tl_packet *packet, size_t at)
{
    return (int)(packet->count - at < PIECE_BYTES ? packet->count - at : PIECE_BYTES);
}

bool cli_ranks_join(cli_ranks *ranks, tl_error *error)
{
    *ranks = (cli_ranks){.size = 1, .line = PTHREAD_MUTEX_INITIALIZER};
    if (!is_one_of_several())
        return true;
    int level = MPI_THREAD_SINGLE;
    MPI_Init_thread(NULL, NULL, MPI_THREAD_SERIALIZED, &level);
    MPI_Comm_rank(MPI_COMM_WORLD, &ranks->rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks->size);
    if (level >= MPI_THREAD_SERIALIZED && ranks->size > 1)
        return true;
    MPI_Finalize();
    *ranks = (cli_ranks){.size = 1};
    return tl_fail(error, "this MPI cannot join the ranks, or has no threads. Start tlsim with "
                          "the mpirun of the Open MPI that it was built with.");
}

bool cli_ranks_agree(cli_ranks *ranks, bool go)
{
    if (ranks->size > 1)
        MPI_Bcast(&go, 1, MPI_C_BOOL, 0, MPI_COMM_WORLD);
    return ranks->going = go;
}

/* Without memory for the packet, the sender is told to keep it and the run fails. */
static void take_delivery(const note *heard, int sender, tl_delivery *delivery)
{
    tl_packet *packet = &delivery->packet;
    delivery->job = heard->job;
    delivery->error = heard->error;
    tl_error_append(&delivery->error, " (On rank %d.)", sender);
    if (heard->packet_size == 0)
        return;
    bool room = tl_vector_reserve(packet, heard->packet_size) || tl_out_of_memory(&delivery->error);
    MPI_Send(&room, sizeof room, MPI_BYTE, sender, TAG_PACKET, MPI_COMM_WORLD);
    packet->count = room ? heard->packet_size : 0;
    for (size_t at = 0; at < packet->count; at += PIECE_BYTES)
        receive(packet->items + at, piece_size(packet, at), sender, TAG_PACKET);
    if (room && !tl_packet_is_whole(packet))
        tl_fail(&delivery->error, "a replication from rank %d arrived damaged.", sender);
}

static void *serve(void *context)
{
    const cli_ranks *ranks = context;
    tl_delivery delivery = {0};
    for (int present = ranks->size - 1; present > 0;) {
        note heard;
        int sender = receive(&heard, sizeof heard, MPI_ANY_SOURCE, TAG_NOTE);
        if (heard.leaving) {
            present--;
            continue;
        }
        take_delivery(&heard, sender, &delivery);
        tl_job job = ranks->served.exchange(ranks->served.context, &delivery);
        MPI_Send(&job, sizeof job, MPI_BYTE, sender, TAG_JOB, MPI_COMM_WORLD);
    }
    tl_vector_free(&delivery.packet);
    return NULL;
}

void cli_ranks_serve(cli_ranks *ranks, tl_desk desk)
{
    ranks->served = desk;
    if (ranks->size == 1)
        return;
    ranks->serving = pthread_create(&ranks->server, NULL, serve, ranks) == 0;
    if (!ranks->serving)
        serve(ranks);
}

static tl_job exchange(void *context, const tl_delivery *delivery)
{
    cli_ranks *ranks = context;
    const tl_packet *packet = &delivery->packet;
    note told = {delivery->job, packet->count, false, delivery->error};
    bool room = false;
    tl_job job;
    pthread_mutex_lock(&ranks->line);
    MPI_Send(&told, sizeof told, MPI_BYTE, 0, TAG_NOTE, MPI_COMM_WORLD);
    if (packet->count > 0)
        receive(&room, sizeof room, 0, TAG_PACKET);
    for (size_t at = 0; room && at < packet->count; at += PIECE_BYTES)
        MPI_Send(packet->items + at, piece_size(packet, at), MPI_BYTE, 0, TAG_PACKET,
                 MPI_COMM_WORLD);
    receive(&job, sizeof job, 0, TAG_JOB);
    pthread_mutex_unlock(&ranks->line);
    return job;
}

tl_desk cli_ranks_desk(cli_ranks *ranks)
{
    assert(ranks->rank > 0);
    return (tl_desk){exchange, ranks};
}

void cli_ranks_leave(cli_ranks *ranks)
{
    if (ranks->size == 1)
        return;
    if (ranks->serving)
        pthread_join(ranks->server, NULL);
    if (ranks->rank > 0 && ranks->going)
        MPI_Send(&(note){.leaving = true}, sizeof(note), MPI_BYTE, 0, TAG_NOTE, MPI_COMM_WORLD);
    pthread_mutex_destroy(&ranks->line);
    MPI_Finalize();
}

#else

bool cli_ranks_join(cli_ranks *ranks, tl_error *error)
{
    *ranks = (cli_ranks){.size = 1};
    return !is_one_of_several() ||
           tl_reject(error, TL_NOWHERE,
                     "this tlsim was built without MPI. Install Open MPI (libopenmpi-dev) and "
                     "build it again, or split the run with --shard.");
}

bool cli_ranks_agree(cli_ranks *ranks, bool go)
{
    return ranks->going = go;
}

void cli_ranks_serve(cli_ranks *ranks, tl_desk desk)
{
    ranks->served = desk;
}

tl_desk cli_ranks_desk(cli_ranks *ranks)
{
    return ranks->served;
}

void cli_ranks_leave(cli_ranks *ranks)
{
    ranks->going = false;
}

#endif
