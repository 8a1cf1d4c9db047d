/** @file Writes the figure into a folder in each game format, laid out as test/models is. */
#include "Support/Conversions.h"
#include "Support/Figure.h"

#include <assimp/GameFormats/Sims2.h>

#include <filesystem>
#include <iostream>

namespace {

using namespace Assimp::GameTest;

void WriteFigure(const std::filesystem::path &path, const char *format, float height, unsigned textureSide) {
    FigureShape shape;
    shape.height = height;
    shape.textureSide = textureSide;
    std::filesystem::create_directories(path.parent_path());
    TestExporter exporter;
    exporter.properties.SetPropertyBool(AI_CONFIG_EXPORT_SIMS2_CRES, true);
    exporter.Save(*MakeFigure(shape), format, path.string());
}

} // namespace

int main(int argc, char **argv) try {
    if (argc != 2) {
        std::cerr << "usage: make_models FOLDER\n";
        return 2;
    }
    const std::filesystem::path folder = argv[1];
    constexpr float kMetres = 1.8F, kInches = 72;
    WriteFigure(folder / "SKM/figure.skm", "skm", kInches, 0);
    WriteFigure(folder / "Sims/figure.gmdc", "gmdc", kMetres, 0);
    WriteFigure(folder / "Sims/figure.geom", "geom", kMetres, 0);
    WriteFigure(folder / "Source/models/figure.mdl", "mdl", kInches, 64);
    return 0;
} catch (const std::exception &error) {
    std::cerr << error.what() << '\n';
    return 1;
}
