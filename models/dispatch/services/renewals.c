#include "models/dispatch/services.h"

const tl_service tl_service_renewals = {.section = "renewals"};
