#include "AssetLib/Sims/Sims2/Export/GMDCRules.h"

#include "AssetLib/GameCommon/Core/Bytes.h"

#include <cmath>
#include <set>

namespace Assimp::GameTest::TS2 {

namespace {

struct StrictReader : Game::ByteReader {
    using ByteReader::ByteReader;

    void Expect(bool holds, const char *rule) const {
        if (!holds) {
            Fail(rule);
        }
    }

    std::string Text() {
        const uint8_t size = U8();
        Expect(size < 128, "a string has 128 bytes or more");
        return std::string(Take(size).AsText());
    }

    Numbers Indices(uint32_t count) {
        Numbers indices;
        std::generate_n(std::back_inserter(indices), count, [&] { return U16(); });
        return indices;
    }

    Gmdc::Hull Hull() {
        Gmdc::Hull hull;
        const uint32_t points = U32(), indices = points > 0 ? U32() : 0;
        std::generate_n(std::back_inserter(hull.points), points, [&] { return Read<Float3>(); });
        hull.indices = Indices(indices);
        return hull;
    }
};

class RuleChecker {
public:
    explicit RuleChecker(const Gmdc &gmdc) :
            mGmdc(gmdc) {}

    std::string Check() {
        Expect(mGmdc.name.size() > 5 && mGmdc.name.substr(mGmdc.name.size() - 5) == "_gmdc", "the name ends in _gmdc");
        Expect(mGmdc.linkages.size() == mGmdc.groups.size(), "one linkage a group");
        Expect(mGmdc.morphs.size() <= 256, "at most 256 morphs");
        for (const Gmdc::Group &group : mGmdc.groups) {
            CheckLinkage(mGmdc.linkages.at(group.linkage));
            CheckSurface(group);
            CheckSkin(group);
            CheckMorphs(group);
        }
        CheckEmptyElements();
        for (const Gmdc::Bind &bind : mGmdc.binds) {
            const auto [x, y, z, w] = bind.rotation;
            Expect(std::abs(x * x + y * y + z * z + w * w - 1) < 1e-4, "bind rotations have unit length");
        }
        CheckHulls();
        std::string lines;
        std::for_each(mBroken.begin(), mBroken.end(), [&](const std::string &rule) { lines += rule + "\n"; });
        return lines;
    }

private:
    void Expect(bool holds, const char *rule) {
        if (!holds) {
            mBroken.insert(rule);
        }
    }

    void CheckLinkage(const Gmdc::Linkage &linkage) {
        const Numbers order{ kPosition, kNormal, kUv, kColor, kBones, kWeights, kDeltas, kNormalDeltas, kMorphMap, kTangent };
        Expect(linkage.vertices <= 65535, "at most 65535 vertices");
        Expect(linkage.active == linkage.elements.size(), "all elements are active");
        Expect(linkage.aliases == std::array<Numbers, 3>{}, "no aliases");
        std::pair<size_t, uint32_t> last{ 0, UINT32_MAX };
        for (const uint32_t index : linkage.elements) {
            const Gmdc::Element &element = mGmdc.elements.at(index);
            Expect(mLinked.insert(index).second, "elements are not shared");
            Expect(element.aliasClass == 3 && element.items.empty(), "elements are plain");
            Expect(element.count == linkage.vertices && element.data.size() == 4 * (element.format % 4 + 1) * element.count,
                    "one value a vertex");
            const auto rank = size_t(std::find(order.begin(), order.end(), element.identity) - order.begin());
            Expect(rank < order.size() && rank >= last.first, "elements are known and in order");
            Expect(element.set == (rank == last.first ? last.second + 1 : 0), "sets count from 0");
            last = { rank, element.set };
        }
    }

    void CheckSurface(const Gmdc::Group &group) {
        const uint32_t vertices = mGmdc.linkages[group.linkage].vertices;
        Expect(group.primitive == 2 && group.indices.size() % 3 == 0, "triangles only");
        Expect(*std::max_element(group.indices.begin(), group.indices.end()) < vertices, "indices name vertices");
        const Gmdc::Element *normals = mGmdc.Find(group, kNormal);
        Expect(normals != nullptr && mGmdc.Find(group, kUv) != nullptr, "there are normals and UVs");
        const std::vector<float> values = normals != nullptr ? normals->Floats() : std::vector<float>();
        for (size_t i = 0; i < values.size(); i += 3) {
            Expect(std::abs(std::hypot(values[i], values[i + 1], values[i + 2]) - 1) < 1e-4, "normals have unit length");
        }
    }

    void CheckSkin(const Gmdc::Group &group) {
        const Gmdc::Element *bones = mGmdc.Find(group, kBones), *weights = mGmdc.Find(group, kWeights);
        Expect((bones == nullptr) == (weights == nullptr) && (bones == nullptr) == group.joints.empty(),
                "bones, weights and joints go together");
        if (bones == nullptr || weights == nullptr) {
            return;
        }
        const std::vector<float> values = weights->Floats();
        const size_t stored = weights->format + 1;
        std::set<uint32_t> used;
        size_t most = 0;
        for (size_t v = 0; v < bones->count; ++v) {
            const uint8_t *slots = &bones->data.at(4 * v);
            const auto count = size_t(std::find(slots, slots + 4, 255) - slots);
            Expect(count > 0 && size_t(std::count(slots, slots + 4, 255)) == 4 - count, "each vertex has a bone, in its first slots");
            std::for_each_n(slots, count, [&](uint8_t bone) { used.insert(group.joints.at(bone)); });
            float sum = 0;
            for (size_t slot = 0; slot < stored; ++slot) {
                sum += values.at(v * stored + slot);
                Expect((values[v * stored + slot] > 0) == (slot < count), "just the used slots have weight");
            }
            Expect(count == 4 ? sum < 1.00001F : std::abs(sum - 1) < 1e-5, "weights sum to 1");
            most = std::max(most, count);
        }
        Expect(stored == std::min<size_t>(most, 3), "no more weights are stored than needed");
        Expect(used.size() == group.joints.size() && used.size() <= 59, "a group lists just its joints, at most 59");
        Expect(!used.empty() && *used.rbegin() < mGmdc.binds.size(), "each joint has a bind transform");
        mIsSkinned = true;
    }

    void CheckMorphs(const Gmdc::Group &group) {
        const Gmdc::Element *map = mGmdc.Find(group, kMorphMap);
        Expect((map == nullptr) == (mGmdc.Find(group, kDeltas) == nullptr) && mGmdc.Find(group, kDeltas, 4) == nullptr,
                "1 to 4 delta sets with a map");
        std::vector<bool> isFull(mGmdc.linkages[group.linkage].vertices, true);
        for (uint32_t slot = 0; map != nullptr && slot < 4; ++slot) {
            const Gmdc::Element *deltas = mGmdc.Find(group, kDeltas, slot), *bends = mGmdc.Find(group, kNormalDeltas, slot);
            Expect((bends != nullptr) == (deltas != nullptr && mGmdc.Find(group, kNormalDeltas) != nullptr),
                    "normal deltas for all sets or none");
            const auto moves = [](const Gmdc::Element *element, size_t v) {
                return element != nullptr && Game::Load<Float3>(&element->data.at(12 * v)) != Float3{};
            };
            for (size_t v = 0; v < isFull.size(); ++v) {
                const bool isUsed = moves(deltas, v) || moves(bends, v);
                Expect(isUsed ? isFull[v] && map->data[4 * v + slot] < mGmdc.morphs.size() : map->data[4 * v + slot] == 0,
                        "slots fill from 0");
                isFull[v] = isUsed;
            }
            Expect(deltas == nullptr || std::count(isFull.begin(), isFull.end(), true) > 0, "no delta set is idle");
        }
    }

    void CheckEmptyElements() {
        using Kind = std::array<uint32_t, 3>;
        std::vector<Kind> found, first{ { kPosition, 0, 0 }, { kNormal, 0, 1 }, { kUv, 0, 2 }, { kUv, 1, 2 }, { kUv, 2, 2 },
            { kUv, 3, 2 }, { kColor, 0, 2 }, { kColor, 1, 2 } };
        for (uint32_t i = 0; i < mGmdc.elements.size() && mLinked.count(i) == 0; ++i) {
            const Gmdc::Element &element = mGmdc.elements[i];
            Expect(element.data.empty() && element.count == 0, "unlinked elements are empty");
            found.push_back({ element.identity, element.set, element.aliasClass });
        }
        std::set<Kind> expected(first.begin(), first.end());
        for (const uint32_t index : mLinked) {
            const Gmdc::Element &element = mGmdc.elements[index];
            if (std::none_of(first.begin(), first.end(), [&](const Kind &kind) { return kind[0] == element.identity; })) {
                expected.insert({ element.identity, element.set, 3 });
            }
        }
        Expect(found.size() == expected.size() && std::equal(first.begin(), first.end(), found.begin()) &&
                        std::set(found.begin(), found.end()) == expected,
                "the game's empty elements come first");
    }

    void CheckHulls() {
        Expect(mIsSkinned ? mGmdc.hull.points.empty() && mGmdc.jointHulls.size() == mGmdc.binds.size() : mGmdc.jointHulls.empty(),
                "one kind of hull");
        std::vector<Gmdc::Hull> hulls = mGmdc.jointHulls;
        hulls.push_back(mGmdc.hull);
        size_t corners = 0, expected = 0;
        for (const Gmdc::Hull &hull : hulls) {
            const auto isPoint = [&](uint32_t index) { return index < hull.points.size(); };
            Expect(hull.points.size() <= 65535 && std::all_of(hull.indices.begin(), hull.indices.end(), isPoint),
                    "hulls name their points");
            corners += hull.indices.size();
        }
        for (const Gmdc::Group &group : mGmdc.groups) {
            expected += group.name.find("shadow") == std::string::npos && group.joints.empty() != mIsSkinned ? group.indices.size() : 0;
        }
        Expect(corners == expected, "hulls hold each triangle once");
    }

    const Gmdc &mGmdc;
    std::set<uint32_t> mLinked;
    std::set<std::string> mBroken;
    bool mIsSkinned = false;
};

} // namespace

Gmdc ParseGmdc(const Bytes &bytes) {
    using namespace std::string_view_literals;
    constexpr std::string_view kHeader = "\1\0\377\377\0\0\0\0\1\0\0\0\x87\x86\x4F\xAC\26cGeometryDataContainer\x87\x86\x4F\xAC\4\0\0\0"
                                         "\13cSGResource\0\0\0\0\2\0\0\0"sv;
    static_assert(kHeader.size() == 67);
    StrictReader in(bytes, "the written GMDC");
    in.Expect(in.Take(kHeader.size()).AsText() == kHeader, "the header is not the usual one");
    Gmdc gmdc;
    gmdc.name = in.Text();
    for (uint32_t left = in.U32(); left > 0; --left) {
        const auto [count, identity, set, format, aliasClass, size] = in.Read<std::array<uint32_t, 6>>();
        const Game::ByteView data = in.Take(size);
        gmdc.elements.push_back({ identity, set, format, aliasClass, { data.begin(), data.end() }, in.Indices(in.U32()), count });
    }
    for (uint32_t left = in.U32(); left > 0; --left) {
        Gmdc::Linkage &linkage = gmdc.linkages.emplace_back(Gmdc::Linkage{ in.Indices(in.U32()), in.U32() });
        linkage.active = in.U32();
        std::generate(linkage.aliases.begin(), linkage.aliases.end(), [&] { return in.Indices(in.U32()); });
    }
    for (uint32_t left = in.U32(); left > 0; --left) {
        const auto [primitive, linkage] = in.Read<std::array<uint32_t, 2>>();
        Gmdc::Group &group = gmdc.groups.emplace_back(Gmdc::Group{ in.Text(), linkage, in.Indices(in.U32()) });
        group.primitive = primitive;
        group.drawOrder = in.I32();
        group.joints = in.Indices(in.U32());
    }
    std::generate_n(std::back_inserter(gmdc.binds), in.U32(), [&] { return Gmdc::Bind{ in.Read<Float4>(), in.Read<Float3>() }; });
    std::generate_n(std::back_inserter(gmdc.morphs), in.U32(), [&] { return TextPairs::value_type{ in.Text(), in.Text() }; });
    gmdc.hull = in.Hull();
    std::generate_n(std::back_inserter(gmdc.jointHulls), in.U32(), [&] { return in.Hull(); });
    in.Expect(in.Remaining() == 0, "bytes follow the last hull");
    return gmdc;
}

std::string BrokenRules(const Gmdc &gmdc) {
    return RuleChecker(gmdc).Check();
}

} // namespace Assimp::GameTest::TS2
