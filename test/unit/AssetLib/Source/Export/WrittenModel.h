/** @file Looks into written Source files with none of the product's code, and checks the rules that a compiler keeps. */
#pragma once

#include "Support/MemoryFiles.h"

#include <stdexcept>

namespace Assimp::GameTest {

/// A place in a file. Offsets count from here, and what lies outside the file throws.
struct RawRecord {
    const Bytes *bytes;
    size_t start = 0;

    template <class T>
    T Get(size_t at) const {
        if (start + at > bytes->size() || bytes->size() - start - at < sizeof(T)) {
            throw std::out_of_range("a field lies outside the file");
        }
        return Game::Load<T>(bytes->data() + start + at);
    }

    int Int(size_t at) const { return Get<int32_t>(at); }
    float Float(size_t at) const { return Get<float>(at); }
    int Byte(size_t at) const { return Get<uint8_t>(at); }
    int Short(size_t at) const { return Get<int16_t>(at); }
    aiVector3D Vector(size_t at) const { return { Float(at), Float(at + 4), Float(at + 8) }; }
    RawRecord Plus(int64_t offset) const { return { bytes, start + static_cast<size_t>(offset) }; }
    RawRecord Follow(size_t at) const { return Plus(Int(at)); }
    std::string Letters() const;
    std::string Text(size_t at) const { return Follow(at).Letters(); }
    std::vector<RawRecord> Table(size_t at, size_t size) const { return Table(at, at + 4, size); }
    std::vector<RawRecord> Table(size_t countAt, size_t offsetAt, size_t size) const;

    /// The string at `nameAt` in each record of a table.
    std::vector<std::string> Names(size_t at, size_t size, size_t nameAt = 0) const;
};

/// Each fails the test for every rule that is broken.
void CheckMdlRules(const Bytes &bytes);
void CheckVvdRules(const Bytes &mdlBytes, const Bytes &bytes, bool isNew);
void CheckVtxRules(const Bytes &mdlBytes, const Bytes &vvdBytes, const Bytes &bytes, int bonesPerStrip);

/// All three, for the files of `stem` below "game/models/". A new model also needs a VMT a material and a hitbox a weighted bone.
void CheckWrittenModel(const Files &files, const std::string &stem, bool isNew = true);

} // namespace Assimp::GameTest
