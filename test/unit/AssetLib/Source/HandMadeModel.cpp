#include "AssetLib/Source/HandMadeModel.h"

namespace Assimp::GameTest {

namespace {
constexpr int kChecksum = 0x1234;
} // namespace

size_t RawFile::Block(size_t owner, size_t at, size_t size) {
    const size_t start = bytes.size();
    Put(owner + at, static_cast<int32_t>(start - owner));
    bytes.resize(start + size);
    return start;
}

size_t RawFile::Table(size_t owner, size_t at, int count, size_t itemSize) {
    Put(owner + at, count);
    return Block(owner, at + 4, static_cast<size_t>(count) * itemSize);
}

void RawFile::Text(size_t owner, size_t at, const std::string &text) {
    const size_t start = Block(owner, at, text.size() + 1);
    std::copy(text.begin(), text.end(), &bytes[start]);
}

HandMadeModel::HandMadeModel(int version, bool hasLongHeaders) {
    MakeMdl(version);
    MakeVvd();
    MakeVtx(hasLongHeaders ? 8 : 0);
}

void HandMadeModel::MakeMdl(int version) {
    mdl.bytes.resize(408);
    mdl.Put(0, 'I', 'D', 'S', 'T', version, kChecksum, 'x', '/', 'y');
    mdl.Text(0, 308, "metal");
    bones = mdl.Table(0, 156, 2, 216);
    for (int i = 0; i < 2; ++i) {
        const size_t bone = bones + size_t(216) * i;
        mdl.Text(bone, 0, i == 0 ? "base" : "arm");
        mdl.Put(bone + 4, i - 1, -1, -1, -1, -1, -1, -1, i == 0 ? 0.F : 2.F, 0.F, i == 0 ? 1.F : 0.F, 0.F, 0.F, 0.F, 1.F);
        mdl.Put(bone + 72, 0.5F, 0.5F, 0.5F, 0.01F, 0.01F, 0.01F);
        mdl.Put(bone + 96, 1.F, 0.F, 0.F, i == 0 ? 0.F : -2.F, 0.F, 1.F, 0.F, 0.F, 0.F, 0.F, 1.F, -1.F);
    }
    const size_t materials = mdl.Table(0, 204, 3, 64);
    mdl.Text(materials, 0, "wood");
    mdl.Text(materials + 64, 0, "felt");
    mdl.Text(materials + 128, 0, "steel");
    mdl.Text(0, mdl.Table(0, 212, 1, 4), "models\\things\\");
    mdl.Put(220, 2, 2);
    mdl.Put(mdl.Block(0, 228, 8), 0_h, 1_h, 2_h, 1_h);

    const size_t body = mdl.Table(0, 232, 2, 16), hat = body + 16;
    mdl.Text(body, 0, "body");
    mdl.Text(hat, 0, "hat");
    mdl.Put(body + 4, 1, 1);
    mdl.Put(hat + 4, 2, 1);
    bodyModel = mdl.Block(body, 12, 148);
    mdl.Put(bodyModel + 80, 4);
    bodyMesh = mdl.Table(bodyModel, 72, 1, 116);
    mdl.Put(bodyMesh + 8, 4);
    const size_t hatModel = mdl.Block(hat, 12, size_t(2) * 148) + 148;
    mdl.Put(hatModel, 'c', 'a', 'p');
    mdl.Put(hatModel + 80, 3, 4 * 48, 4 * 16);
    mdl.Put(mdl.Table(hatModel, 72, 1, 116), 1, 0, 3);
}

void HandMadeModel::MakeVvd() {
    vvd.Put(0, 'I', 'D', 'S', 'V', 4, kChecksum, 2, 7, 7, 7, 7, 7, 7, 7, 7, 0, 64, int(kVertices), int(kTangents));
    for (int v = 0; v < 7; ++v) {
        const auto x = static_cast<float>(v);
        vvd.Append(1.F, 0.F, 0.F, static_cast<uint8_t>(v % 2), 0_b, 0_b, 1_b, x, x * x, 0.F, 0.F, 0.F, -1.F, x / 8, 0.25F);
    }
    for (int v = 0; v < 7; ++v) {
        vvd.Append(1.F, 0.F, 0.F, v == 1 ? -1.F : 1.F);
    }
}

void HandMadeModel::AddTriangles(size_t lod, size_t extra, const std::vector<uint16_t> &corners) {
    const int count = static_cast<int>(corners.size());
    stripGroup = vtx.Table(vtx.Table(lod, 0, 1, 9), 0, 1, 25 + extra);
    strip = vtx.Table(stripGroup, 16, 1, 27 + extra);
    vtx.Put(strip, count, 0, 4, 0, 1_h, 1_b);
    // The group lists the mesh's vertices backwards.
    const size_t vertices = vtx.Table(stripGroup, 0, 4, 9);
    for (size_t v = 0; v < 4; ++v) {
        vtx.Put(vertices + 9 * v + 4, static_cast<uint16_t>(3 - v));
    }
    indices = vtx.Table(stripGroup, 8, count, 2);
    for (size_t i = 0; i < corners.size(); ++i) {
        vtx.Put(indices + 2 * i, static_cast<uint16_t>(3 - corners[i]));
    }
}

void HandMadeModel::MakeVtx(size_t extra) {
    vtx.Put(0, 7, 24, 53_h, 9_h, 3, kChecksum, 2, 0, 0, 0);
    const size_t groups = vtx.Table(0, 28, 2, 8);
    const size_t bodyLods = vtx.Table(vtx.Table(groups, 0, 1, 8), 0, 2, 12), hats = vtx.Table(groups + 8, 0, 2, 8);
    vtx.Table(hats, 0, 2, 12);
    const size_t hatLods = vtx.Table(hats + 8, 0, 2, 12);
    vtx.Put(bodyLods + 20, 40.5F);
    AddTriangles(hatLods, extra, { 0, 1, 2 });
    AddTriangles(hatLods + 12, extra, { 0, 1, 2 });
    AddTriangles(bodyLods + 12, extra, { 0, 1, 3 });
    AddTriangles(bodyLods, extra, { 0, 1, 2, 0, 2, 3 });
    replacements = vtx.Block(0, 24, 16);
}

std::vector<size_t> HandMadeModel::AddAnimations(const std::vector<std::string> &names, int frames, int flags) {
    std::vector<size_t> records;
    const size_t first = mdl.Table(0, 180, static_cast<int>(names.size()), 100);
    for (const std::string &name : names) {
        records.push_back(first + 100 * records.size());
        mdl.Text(records.back(), 4, name);
        mdl.Put(records.back() + 8, 20.F, flags, frames);
        mdl.Put(mdl.Block(records.back(), 56, 4), 255);
    }
    return records;
}

void HandMadeModel::AddStarts(const std::string &letters) {
    const std::map<char, std::array<uint16_t, 3>> rotations{ { 'Z', { 32768, 32768, 16384 } }, { 'Q', { 32768, 32768, 27969 } },
        { 'Y', { 49152, 49152, 24576 } }, { 'X', { 32768, 9598, 16384 } } };
    std::vector<std::string> names;
    for (size_t i = 0; i < letters.size(); ++i) {
        names.push_back(std::to_string(i));
    }
    const std::vector<size_t> animations = AddAnimations(names, 1);
    for (size_t i = 0; i < letters.size(); ++i) {
        StartData(animations[i]);
        mdl.Append(0_b, 0x02_b, 0_h, rotations.at(letters[i]));
    }
}

void HandMadeModel::AddIncludes(const std::vector<std::string> &paths) {
    const size_t first = mdl.Table(0, 336, static_cast<int>(paths.size()), 8);
    for (size_t i = 0; i < paths.size(); ++i) {
        mdl.Text(first + 8 * i, 4, paths[i]);
    }
}

Files HandMadeModel::ToFiles(const std::string &stem) const {
    return { { stem + ".mdl", mdl.bytes }, { stem + ".vvd", vvd.bytes }, { stem + ".dx90.vtx", vtx.bytes } };
}

const aiScene &HandMadeTest::Load(const std::string &path) {
    for (auto &[name, bytes] : model.ToFiles()) {
        files[name] = bytes;
    }
    return importer.Load(path);
}

std::string HandMadeTest::Error(const std::string &path) {
    try {
        Load(path);
        return "";
    } catch (const std::exception &error) {
        return error.what();
    }
}

const aiNodeAnim &ChannelOf(const aiScene &scene, std::string_view clip, std::string_view node) {
    const aiAnimation &animation = ClipNamed(scene, clip);
    for (unsigned i = 0; i < animation.mNumChannels; ++i) {
        if (animation.mChannels[i]->mNodeName.C_Str() == node) {
            return *animation.mChannels[i];
        }
    }
    throw std::runtime_error("no channel for " + std::string(node));
}

testing::AssertionResult IsRotation(const aiQuaternion &found, const aiVector3D &axis, double angle, double tolerance) {
    return IsNear(aiMatrix4x4(found.GetMatrix()), aiMatrix4x4(aiQuaternion(axis, static_cast<ai_real>(angle)).GetMatrix()), tolerance);
}

} // namespace Assimp::GameTest
