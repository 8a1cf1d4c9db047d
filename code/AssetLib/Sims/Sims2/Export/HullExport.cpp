#if !defined(ASSIMP_BUILD_NO_SIMS_IMPORTER) && !defined(ASSIMP_BUILD_NO_EXPORT)

#include "AssetLib/Sims/Sims2/Export/HullExport.h"

#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/Sims/Sims2/Export/GroupExport.h"
#include "AssetLib/Sims/Sims2/Import/Assembly.h"

namespace Assimp::Sims2 {

namespace {

// The game picks an object by casting a ray at its hulls, which are copies of the drawn triangles and need not be convex. A rigid
// model has one. A skinned model has one for each joint, in that joint's space, so that it follows the joint without skinning:
// each triangle goes to the joint that has the most weight on its corners.

constexpr Game::WarningKind kHullIsBox{ "hull-is-box", Game::Severity::Note };

std::optional<int64_t> JointOfHull(std::string_view name) {
    if (!Game::StartsWithIgnoreCase(name, kJointPrefix) || !Game::EndsWithIgnoreCase(name, kHullSuffix)) {
        return std::nullopt;
    }
    return Game::ParseInteger(name.substr(kJointPrefix.size(), name.size() - kJointPrefix.size() - kHullSuffix.size()));
}

/// The joint that has the most weight on a triangle's corners.
uint16_t DominantJoint(const Game::Part &part, const uint32_t *corners) {
    const std::array<const Game::Weights *, 3> all{ &part.weights[corners[0]], &part.weights[corners[1]], &part.weights[corners[2]] };
    if (all[0]->joints[0] == all[1]->joints[0] && all[0]->joints[0] == all[2]->joints[0]) {
        return all[0]->joints[0];
    }
    uint16_t best = 0;
    float largest = 0;
    for (const Game::Weights *candidates : all) {
        for (size_t i = 0; i < Game::kMostWeights && candidates->weights[i] > 0; ++i) {
            float sum = 0;
            for (const Game::Weights *corner : all) {
                for (size_t slot = 0; slot < Game::kMostWeights; ++slot) {
                    sum += corner->joints[slot] == candidates->joints[i] ? corner->weights[slot] : 0;
                }
            }
            best = sum > largest ? candidates->joints[i] : best;
            largest = std::max(largest, sum);
        }
    }
    return best;
}

class HullBuilder {
public:
    /// The last hull is the static one.
    explicit HullBuilder(GeometryDraft &draft) :
            mDraft(draft), mHulls(draft.geometry.binds.size() + 1) {}

    void AddWhole(const Game::Part &part, size_t hull) {
        Triangles &target = mHulls[hull];
        const auto first = static_cast<uint32_t>(target.points.size());
        target.points.insert(target.points.end(), part.positions.begin(), part.positions.end());
        std::transform(part.indices.begin(), part.indices.end(), std::back_inserter(target.indices), [first](uint32_t vertex) {
            return first + vertex;
        });
    }

    void AddByJoint(const Game::Part &part, const std::vector<uint32_t> &jointIds) {
        std::map<uint16_t, std::vector<uint32_t>> cornersOfJoint;
        for (const uint32_t *corners = part.indices.data(); corners != part.indices.data() + part.indices.size(); corners += 3) {
            std::vector<uint32_t> &list = cornersOfJoint[DominantJoint(part, corners)];
            list.insert(list.end(), corners, corners + 3);
        }
        // For each vertex, the last hull that took it, and its number there.
        std::vector<std::pair<const Triangles *, uint32_t>> copies(part.positions.size());
        for (auto &[joint, corners] : cornersOfJoint) {
            Triangles &target = mHulls[jointIds[joint]];
            for (uint32_t &vertex : corners) {
                if (copies[vertex].first != &target) {
                    copies[vertex] = { &target, static_cast<uint32_t>(target.points.size()) };
                    target.points.push_back(part.positions[vertex]);
                }
                vertex = copies[vertex].second;
            }
            target.indices.insert(target.indices.end(), corners.begin(), corners.end());
        }
    }

    void Finish(bool hasJointHulls) {
        Geometry &geometry = mDraft.geometry;
        geometry.staticHull = MakeHull(mHulls.back(), {});
        for (size_t id = 0; hasJointHulls && id < geometry.binds.size(); ++id) {
            const auto &[rotation, translation] = geometry.binds[id];
            geometry.jointHulls.push_back(MakeHull(mHulls[id], { Game::ToRotation(rotation), Game::ToVector(translation) }));
        }
    }

private:
    struct Triangles {
        std::vector<aiVector3D> points;
        std::vector<uint32_t> indices;
    };

    static Triangles BoxAround(const std::vector<aiVector3D> &points) {
        std::array<aiVector3D, 2> ends{ points.front(), points.front() };
        for (const aiVector3D &point : points) {
            for (unsigned axis = 0; axis < 3; ++axis) {
                ends[0][axis] = std::min(ends[0][axis], point[axis]);
                ends[1][axis] = std::max(ends[1][axis], point[axis]);
            }
        }
        Triangles box{ {}, { 0, 2, 1, 1, 2, 3, 4, 5, 6, 5, 7, 6, 0, 1, 4, 1, 5, 4, 2, 6, 3, 3, 6, 7, 0, 4, 2, 2, 4, 6, 1, 3, 5, 3, 7, 5 } };
        for (unsigned corner = 0; corner < 8; ++corner) {
            box.points.emplace_back(ends[corner & 1].x, ends[corner >> 1 & 1].y, ends[corner >> 2].z);
        }
        return box;
    }

    Hull MakeHull(Triangles &triangles, const Game::Pose &bind) {
        if (triangles.points.size() > kMostIndexed) {
            mDraft.context.Warn(kHullIsBox, "", "a hull holds at most ", kMostIndexed, " points, so a box stands for one of ",
                    triangles.points.size());
            triangles = BoxAround(triangles.points);
        }
        const Game::ByteView points = mDraft.Keep<Game::Float3>(triangles.points.size(), [&](size_t i) {
            return Game::ToFloat3(bind * triangles.points[i]);
        });
        return { Game::Packed<Game::Float3>(points), mDraft.KeepIndices(triangles.indices) };
    }

    GeometryDraft &mDraft;
    std::vector<Triangles> mHulls;
};

} // namespace

bool IsHull(const Game::Part &part) {
    return Game::EqualsIgnoreCase(part.name, kStaticHullName) || JointOfHull(part.name);
}

void AddHulls(GeometryDraft &draft, const std::vector<Game::Part> &parts, const std::vector<uint32_t> &jointIds) {
    const size_t joints = draft.geometry.binds.size();
    const bool areGiven = std::any_of(parts.begin(), parts.end(), IsHull);
    bool hasJointHulls = std::any_of(parts.begin(), parts.end(), [](const Game::Part &part) { return !part.weights.empty(); });
    HullBuilder builder(draft);
    for (const Game::Part &part : parts) {
        if (IsHull(part)) {
            const auto hull = static_cast<size_t>(std::min<uint64_t>(JointOfHull(part.name).value_or(joints), joints));
            hasJointHulls = hasJointHulls || hull < joints;
            builder.AddWhole(part, hull);
        } else if (areGiven || IsShadow(part.name)) {
            continue;
        } else if (!part.weights.empty()) {
            builder.AddByJoint(part, jointIds);
        } else if (!hasJointHulls) {
            builder.AddWhole(part, joints);
        }
    }
    builder.Finish(hasJointHulls);
}

} // namespace Assimp::Sims2

#endif
