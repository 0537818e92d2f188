/* A tool of the build: `outlines IN.shp OUT.json` writes a shapefile's lines as the coordinates of
 * a GeoJSON MultiLineString, to a hundredth of a degree. */
#include <stdio.h>

#include <shapefil.h>

static void write_part(FILE *out, const SHPObject *shape, int part)
{
    int first = shape->panPartStart[part];
    int end = part + 1 < shape->nParts ? shape->panPartStart[part + 1] : shape->nVertices;
    fputc('[', out);
    for (int at = first; at < end; at++)
        fprintf(out, "%s[%.2f,%.2f]", at > first ? "," : "", shape->padfX[at], shape->padfY[at]);
    fputc(']', out);
}

int main(int argc, char **argv)
{
    SHPHandle in = argc == 3 ? SHPOpen(argv[1], "rb") : NULL;
    FILE *out = in ? fopen(argv[2], "w") : NULL;
    if (!out) {
        fputs("outlines: name a shapefile that can be read, and a file to write.\n", stderr);
        return 1;
    }
    int count = 0, lines = 0;
    SHPGetInfo(in, &count, NULL, NULL, NULL);
    fputc('[', out);
    for (int i = 0; i < count; i++) {
        SHPObject *shape = SHPReadObject(in, i);
        for (int part = 0; shape && part < shape->nParts; part++) {
            fputs(lines++ > 0 ? "," : "", out);
            write_part(out, shape, part);
        }
        SHPDestroyObject(shape);
    }
    fputc(']', out);
    SHPClose(in);
    return fclose(out) != 0 || lines == 0;
}
