/* Lines and boards: who and what is waiting, and where.
 *
 * A line is a queue at one place. A board lists those of its lines that are not empty, so a search
 * costs O(places with someone waiting), however long the lines grow. Joining and leaving cost O(1)
 * and allocate nothing. */
#ifndef TL_FLEET_BOARD_H
#define TL_FLEET_BOARD_H

#include "models/geography/geography.h"

/* A place in a line. It lies inside the load or driver that it stands for. */
typedef struct tl_ticket {
    struct tl_ticket *next, *previous;
    struct tl_line *line; /* NULL while in none */
    void *holder;
    uint64_t serial; /* the board's count of joins, on joining */
} tl_ticket;

typedef struct tl_line {
    tl_ticket *first, *last;
    struct tl_board *board; /* may be NULL */
    tl_place place;
    uint32_t position;    /* on the board */
    uint64_t last_serial; /* of the latest to join */
} tl_line;

/* The place is repeated here so that a search by distance reads one small array. */
typedef struct {
    tl_line *line;
    tl_place place;
} tl_posting;

typedef struct tl_board {
    tl_posting *postings; /* with room for all its lines */
    uint32_t count;
    size_t holders; /* in all its lines */
    uint64_t joins;
} tl_board;

void tl_line_join(tl_line *line, tl_ticket *ticket);
void tl_line_join_front(tl_line *line, tl_ticket *ticket);

/* Does nothing if the ticket is in no line. */
void tl_line_leave(tl_ticket *ticket);

/* The first ticket, from this one on, that came after so many joins of its board; or NULL. Costs
 * O(such tickets), since they stand at the two ends of the line. */
const tl_ticket *tl_first_newcomer(const tl_ticket *from, uint64_t joins);

#endif
