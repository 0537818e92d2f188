#include <stdio.h>

int main(void)
{
    puts("tlsim " TLSIM_VERSION);
    return 0;
}
