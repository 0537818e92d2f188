#include "cli/solve/methods.h"

#include <string.h>

#include "cli/text/output.h"
#include "models/scenario/values.h"

bool cli_solve_by_method(const cli_call *call, cli_methods methods,
                         bool (*solve)(const cli_call *call, int method))
{
    const char *name = cli_value(call, "method");
    int method = 0;
    if (!name || strcmp(name, "list") != 0)
        return (!name ||
                tl_read_word(&(tl_key){.path = "--method"}, &(tl_node){TL_NODE_TEXT, .text = name},
                             methods.names, methods.count, &method, call->arena->error)) &&
               solve(call, method);
    json_t *list = call->json ? json_object() : NULL;
    for (size_t k = 0; k < methods.count; k++)
        if (call->json)
            json_object_set_new(list, methods.names[k], json_string(methods.helps[k]));
        else
            cli_wrap(stdout, methods.helps[k], printf("  %-22s", methods.names[k]));
    return !call->json || cli_print_json(call, json_pack("{so}", "methods", list));
}
