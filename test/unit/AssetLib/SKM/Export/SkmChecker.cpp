#include "AssetLib/SKM/Export/SkmChecker.h"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <set>
#include <stdexcept>
#include <utility>

namespace Assimp::GameTest {

namespace {

void Insist(bool holds, const std::string &what) {
    if (!holds) {
        throw std::runtime_error("the SKM checker wants " + what);
    }
}

/// Both files consist of 32-bit words. It counts how often each is read.
class CountedWords {
public:
    explicit CountedWords(const Bytes &file) :
            mFile(file), mReads(file.size() / 4) {
        Insist(file.size() % 4 == 0 && file.size() <= 16 << 20, "whole words, and at most 16 MiB");
        Insist(Word() == 0x314D4B53 && Word() == 2, "SKM1 and the type 2");
        Insist(Word() == file.size(), "the right size field");
    }

    uint32_t Word() {
        Insist(at % 4 == 0 && at < mFile.size(), "offsets that are aligned and in the file");
        ++mReads[at / 4];
        at += 4;
        return mFile[at - 4] | mFile[at - 3] << 8 | mFile[at - 2] << 16 | uint32_t(mFile[at - 1]) << 24;
    }

    uint32_t Count(uint32_t most, const char *what) {
        const uint32_t count = Word();
        Insist(count >= 1 && count <= most, "1 to " + std::to_string(most) + " " + what);
        return count;
    }

    template <size_t Size>
    std::array<float, Size> Floats() {
        std::array<float, Size> numbers{};
        for (float &number : numbers) {
            const uint32_t bits = Word();
            std::memcpy(&number, &bits, 4);
            Insist(std::isfinite(number), "finite numbers");
        }
        return numbers;
    }

    std::vector<uint32_t> Indices(size_t count, size_t limit) {
        std::vector<uint32_t> indices;
        while (indices.size() < count) {
            Insist(indices.emplace_back(Word()) < limit, "indices in range");
        }
        return indices;
    }

    std::string Name() {
        const size_t start = at;
        while (at < start + 64) {
            Word();
        }
        const uint8_t *first = &mFile[start], *end = std::find(first, first + 64, 0);
        Insist(end != first + 64, "a NUL after each name");
        return { first, end };
    }

    void Finish() const { Insist(std::count(mReads.begin(), mReads.end(), 1) == ptrdiff_t(mReads.size()), "no gaps and no overlaps"); }

    size_t at = 0;

private:
    const Bytes &mFile;
    std::vector<int> mReads;
};

CheckedMesh ReadCheckedMesh(CountedWords &file, size_t bones) {
    CheckedMesh mesh;
    mesh.shader = file.Name();
    mesh.name = file.Name();
    mesh.vertices.resize(file.Count(4096, "vertices"));
    const size_t triangles = file.Count(8192, "triangles"), references = file.Count(256, "references");
    const std::array<uint32_t, 4> offsets{ file.Word(), file.Word(), file.Word(), file.Word() };
    const size_t next = std::exchange(file.at, offsets[0]);
    for (std::vector<SkmInfluence> &vertex : mesh.vertices) {
        vertex.resize(file.Count(16, "influences"));
        for (SkmInfluence &influence : vertex) {
            influence = { file.Floats<3>(), file.Floats<1>()[0], file.Floats<3>(), file.Indices(1, bones)[0] };
        }
    }
    for (file.at = offsets[1]; mesh.uvs.size() < mesh.vertices.size();) {
        mesh.uvs.push_back(file.Floats<2>());
    }
    file.at = offsets[2];
    mesh.indices = file.Indices(3 * triangles, mesh.vertices.size());
    file.at = offsets[3];
    mesh.references = file.Indices(references, bones);
    file.at = next;
    return mesh;
}

void FindFaultsOfMesh(const CheckedMesh &mesh, const std::vector<CheckedBone> &bones, std::set<std::string> &faults) {
    const auto want = [&](bool holds, const char *what) {
        if (!holds) {
            faults.insert(what);
        }
    };
    want(mesh.shader.find_first_of(" ,\\") == std::string::npos, "a shader that no skin can name");
    std::set<uint32_t> needed;
    for (const std::vector<SkmInfluence> &vertex : mesh.vertices) {
        want(vertex.size() <= 4, "more than 4 influences");
        float sum = 0, previous = 1;
        for (const SkmInfluence &one : vertex) {
            want(one.weight > 0 && one.weight <= std::exchange(previous, one.weight), "weights that are 0 or not sorted");
            want(std::abs(std::hypot(one.normal[0], one.normal[1], one.normal[2]) - one.weight) < 1e-4, "a normal of another length");
            sum += one.weight;
            for (auto bone = static_cast<int32_t>(one.bone); bone >= 0; bone = bones[bone].parent) {
                needed.insert(static_cast<uint32_t>(bone));
            }
        }
        want(std::abs(sum - 1) < 1e-5, "weights that do not sum to 1");
    }
    want(mesh.references == std::vector(needed.begin(), needed.end()), "references that are not the used bones and their ancestors");
}

} // namespace

CheckedSkm::CheckedSkm(const Bytes &meshFile, const Bytes &poseFile) {
    CountedWords skp(poseFile);
    bones.resize(skp.Count(256, "bones"));
    frames.resize(skp.Count(65536, "frames"));
    const size_t boneTable = skp.Word(), frameTable = skp.Word();
    skp.at = boneTable;
    for (CheckedBone &bone : bones) {
        bone = { skp.Name(), static_cast<int32_t>(skp.Word()), skp.Word() };
        Insist(bone.parent >= -1 && bone.parent < &bone - bones.data(), "parents before their children");
    }
    for (size_t f = 0; f < frames.size(); ++f) {
        skp.at = frameTable + 68 * f;
        frames[f].name = skp.Name();
        for (skp.at = skp.Word(); frames[f].poses.size() < bones.size();) {
            const std::array<float, 7> &q = frames[f].poses.emplace_back(skp.Floats<7>());
            Insist(std::abs(q[0] * q[0] + q[1] * q[1] + q[2] * q[2] + q[3] * q[3] - 1) < 1e-4, "quaternions of unit length");
        }
    }
    skp.Finish();

    CountedWords skm(meshFile);
    Insist(skm.Word() == bones.size(), "one bone count in both files");
    const size_t count = skm.Count(32, "meshes");
    for (skm.at = skm.Word(); meshes.size() < count;) {
        meshes.push_back(ReadCheckedMesh(skm, bones.size()));
    }
    skm.Finish();
}

std::vector<std::string> CheckedSkm::Faults() const {
    std::set<std::string> faults;
    for (const CheckedMesh &mesh : meshes) {
        FindFaultsOfMesh(mesh, bones, faults);
    }
    return { faults.begin(), faults.end() };
}

CheckedPoint CheckedSkm::Position(size_t mesh, size_t vertex, size_t frame) const {
    CheckedPoint sum{};
    double total = 0;
    for (const SkmInfluence &influence : meshes[mesh].vertices[vertex]) {
        const double weight = influence.weight;
        CheckedPoint p{ influence.position[0], influence.position[1], influence.position[2] };
        for (auto bone = static_cast<int32_t>(influence.bone); bone >= 0; bone = bones[bone].parent) {
            const auto [x, y, z, w, tx, ty, tz] = frames[frame].poses[bone];
            p = { (1 - 2 * (y * y + z * z)) * p[0] + 2 * (x * y - w * z) * p[1] + 2 * (x * z + w * y) * p[2] + weight * tx,
                2 * (x * y + w * z) * p[0] + (1 - 2 * (x * x + z * z)) * p[1] + 2 * (y * z - w * x) * p[2] + weight * ty,
                2 * (x * z - w * y) * p[0] + 2 * (y * z + w * x) * p[1] + (1 - 2 * (x * x + y * y)) * p[2] + weight * tz };
        }
        sum = { sum[0] + p[0], sum[1] + p[1], sum[2] + p[2] };
        total += weight;
    }
    return { sum[0] / total, sum[1] / total, sum[2] / total };
}

std::vector<std::string> CheckedSkm::FrameNames() const {
    std::vector<std::string> names;
    names.reserve(frames.size());
    for (const CheckedFrame &frame : frames) {
        names.push_back(frame.name);
    }
    return names;
}

} // namespace Assimp::GameTest
