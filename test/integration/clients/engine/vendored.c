/* Stands for the code of a static Assimp. */
int CountCallsOfVendoredAssimp(void) {
    static int calls = 0;
    return ++calls;
}
