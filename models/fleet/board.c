#include "models/fleet/board.h"

#include <assert.h>

static void insert(tl_line *line, tl_ticket *ticket, tl_ticket *previous, tl_ticket *next)
{
    assert(!ticket->line);
    if (line->board) {
        line->board->holders++;
        ticket->serial = line->last_serial = ++line->board->joins;
    }
    if (!line->first && line->board) {
        line->position = line->board->count++;
        line->board->postings[line->position] = (tl_posting){line, line->place};
    }
    ticket->line = line;
    ticket->previous = previous;
    ticket->next = next;
    *(previous ? &previous->next : &line->first) = ticket;
    *(next ? &next->previous : &line->last) = ticket;
}

void tl_line_join(tl_line *line, tl_ticket *ticket)
{
    insert(line, ticket, line->last, NULL);
}

void tl_line_join_front(tl_line *line, tl_ticket *ticket)
{
    insert(line, ticket, NULL, line->first);
}

void tl_line_leave(tl_ticket *ticket)
{
    tl_line *line = ticket->line;
    if (!line)
        return;
    *(ticket->previous ? &ticket->previous->next : &line->first) = ticket->next;
    *(ticket->next ? &ticket->next->previous : &line->last) = ticket->previous;
    ticket->line = NULL;
    if (line->board)
        line->board->holders--;

    if (!line->first && line->board) {
        tl_posting moved = line->board->postings[--line->board->count];
        line->board->postings[line->position] = moved;
        moved.line->position = line->position;
    }
}

const tl_ticket *tl_first_newcomer(const tl_ticket *from, uint64_t joins)
{
    if (!from || from->serial > joins)
        return from;
    const tl_ticket *first = NULL;
    for (const tl_ticket *at = from->line->last; at->serial > joins; at = at->previous)
        first = at;
    return first;
}
