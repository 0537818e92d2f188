#include "models/dispatch/services.h"

const tl_service tl_service_warehouses = {.section = "warehouses"};
