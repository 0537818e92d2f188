/* A journal's packet, past its checksum, which no changed byte would survive. */
#include "analysis/store/packet.h"
#include "tests/fuzz/targets.h"

#define GROWTH_BYTES ((size_t)1 << 16U)

static hid_t file_in_memory(void)
{
    tl_h5_start(&(tl_error){0});
    hid_t access = H5Pcreate(H5P_FILE_ACCESS);
    H5Pset_fapl_core(access, GROWTH_BYTES, false);
    hid_t file = H5Fcreate("in memory", H5F_ACC_TRUNC, H5P_DEFAULT, access);
    H5Pclose(access);
    return file;
}

bool fuzz_read_packet(tl_file *bundle, tl_arena *arena)
{
    if (bundle->size <= sizeof(tl_packet_head))
        return tl_reject(arena->error, TL_NOWHERE, "the packet has no body.");
    tl_h5 h5 = {bundle->name, .arena = arena};
    tl_packet packet = {.items = (unsigned char *)bundle->bytes, .count = bundle->size};
    hid_t file = file_in_memory();
    tl_packet_write_tables(&packet, &(tl_scenario){0}, &h5, file);
    H5Fclose(file);
    /* Packets are tlsim's own work, so a bad one is a failure and not the user's bad input. */
    if (arena->error->status != TL_OK)
        arena->error->status = TL_BAD_INPUT;
    return arena->error->status == TL_OK;
}
