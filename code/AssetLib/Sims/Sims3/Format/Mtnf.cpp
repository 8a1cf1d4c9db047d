#ifndef ASSIMP_BUILD_NO_SIMS_IMPORTER

#include "AssetLib/Sims/Sims3/Format/Mtnf.h"

namespace Assimp::Sims3 {

namespace {

constexpr uint32_t kNumbersKind = 1, kTextureKind = 4, kKindMask = 0xFFFF;
constexpr uint32_t kTextureWords = 4, kMostNumbers = 4;
constexpr size_t kMtnfHeaderSize = 16, kParameterSize = 16;

} // namespace

ShaderParameters ReadMtnf(ByteReader in) {
    if (in.FixedString(4) != "MTNF") {
        in.Fail("the material does not start with MTNF");
    }
    in.Skip(2 * sizeof(uint32_t)); // 0, and a size that some writers get wrong
    ShaderParameters parameters;
    for (uint32_t left = in.Count(kParameterSize, "shader parameters"); left > 0; --left) {
        const uint32_t name = in.U32(), kind = in.U32() & kKindMask, words = in.U32();
        ByteReader value = in.At(in.U32(), "shader parameter");
        if (kind == kTextureKind && words == kTextureWords) {
            parameters.textures[name] = value.U32();
        } else if (kind == kNumbersKind && words <= kMostNumbers) {
            std::vector<float> &numbers = parameters.numbers[name];
            numbers.resize(words);
            std::generate(numbers.begin(), numbers.end(), [&] { return value.F32(); });
        }
    }
    return parameters;
}

Bytes WriteMtnf(const ShaderParameters &parameters) {
    const size_t count = parameters.numbers.size() + parameters.textures.size();
    ByteWriter table, values;
    const auto list = [&](uint32_t name, uint32_t kind, size_t words) {
        table.U32(name);
        table.U32(kind);
        table.U32(words);
        table.U32(kMtnfHeaderSize + kParameterSize * count + values.Position());
    };
    for (const auto &[name, numbers] : parameters.numbers) {
        list(name, kNumbersKind, numbers.size());
        values.WriteAll(numbers);
    }
    for (const auto &[name, key] : parameters.textures) {
        list(name, kTextureKind, kTextureWords);
        values.Write(std::array<uint32_t, kTextureWords>{ key });
    }
    ByteWriter out;
    out.Append("MTNF");
    out.U32(0);
    out.U32(values.Position());
    out.U32(count);
    out.Append(table.View());
    out.Append(values.View());
    return out.Release();
}

} // namespace Assimp::Sims3

#endif
