#include "models/dispatch/services.h"

const tl_service tl_service_air_cargo = {.section = "air_cargo"};
