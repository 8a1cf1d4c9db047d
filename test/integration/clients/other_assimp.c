/* Stands for another version of Assimp, such as one that a program bundles. */
void Construct(int *importer) __asm__("_ZN6Assimp8ImporterC1Ev");

void Construct(int *importer) {
    *importer = 6;
}

int MakeImporter(void) {
    int importer = 0;
    Construct(&importer);
    return importer;
}
