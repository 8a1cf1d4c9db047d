#if !defined(ASSIMP_BUILD_NO_SIMS_IMPORTER) && !defined(ASSIMP_BUILD_NO_EXPORT)

#include "AssetLib/Sims/Sims2/Export/HullExport.h"

#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/GameCommon/Export/VertexLocator.h"
#include "AssetLib/Sims/Sims2/Export/GroupExport.h"
#include "AssetLib/Sims/Sims2/Import/Assembly.h"

#include <assimp/GameFormats/Sims2.h>

#include <algorithm>
#include <iterator>
#include <map>
#include <set>
#include <utility>

namespace Assimp::Sims2 {

namespace {

// The game picks an object by its hulls, which are mostly copies of the drawn triangles and need not be convex. A rigid model has
// one. A skinned model has one for each joint, in that joint's space, so that it follows the joint without skinning: each triangle
// goes to the joint that has the most weight on its corners.
//
// A template's hulls may be simpler than that, or lie a little off the mesh. So while the triangles stay, they are not made anew:
// each point moves as the nearest vertex has moved. Only where vertices of one place have parted does that fail.

constexpr Game::WarningKind kHullIsBox{ "hull-is-box", Game::Severity::Note };

/// Stands for the static hull among joint ids.
constexpr size_t kStatic = SIZE_MAX;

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
            if (largest > 0 && candidates->joints[i] == best) {
                continue;
            }
            float sum = 0;
            for (const Game::Weights *corner : all) {
                for (size_t slot = 0; slot < Game::kMostWeights; ++slot) {
                    sum += static_cast<float>(corner->joints[slot] == candidates->joints[i]) * corner->weights[slot];
                }
            }
            best = sum > largest ? candidates->joints[i] : best;
            largest = std::max(largest, sum);
        }
    }
    return best;
}

/// The triangles, positions and weights of a group that can be picked. None for a shadow, or a damaged group that no scene showed.
Game::Part SurfaceOfGroup(Game::Budget &budget, const Geometry &geometry, const Group &group) {
    if (group.TriangleCount() == 0 || IsShadow(group.name)) {
        return {};
    }
    const Linkage &linkage = geometry.linkages[group.linkage];
    const size_t aliases = linkage.aliases[0].size() + linkage.aliases[1].size() + linkage.aliases[2].size();
    budget.Spend(geometry.file, linkage.elements.size() + aliases + group.indices.size(), sizeof(uint32_t), "values of vertices");
    VertexBuffer buffer;
    try {
        buffer = ResolveLinkage(geometry, group.linkage);
    } catch (const DamagedFileError &) {
        return {};
    }
    const std::vector<uint32_t> used = UsedVertices(group);
    if (used.back() >= buffer.count) {
        return {};
    }
    Game::Part surface;
    surface.indices = CornersAmong(group, used);
    surface.positions.reserve(used.size());
    surface.weights.resize(buffer.boneIndices ? used.size() : 0);
    for (const uint32_t vertex : used) {
        surface.positions.push_back(Game::ToVector(buffer.positions.At<Game::Float3>(vertex)));
    }
    for (size_t v = 0; v < surface.weights.size(); ++v) {
        size_t slot = 0;
        ForEachWeight(buffer, used[v], [&](uint8_t bone, float weight) {
            if (const uint32_t joint = group.JointOf(bone); weight > 0 && joint < geometry.binds.size()) {
                surface.weights[v].joints[slot] = static_cast<uint16_t>(joint);
                surface.weights[v].weights[slot++] = weight;
            }
        });
    }
    return Game::IsUsable(surface.positions.data(), surface.positions.size()) ? std::move(surface) : Game::Part();
}

std::vector<Game::Part> SurfacesOf(Game::Budget &budget, const Geometry &geometry) {
    std::vector<Game::Part> surfaces;
    surfaces.reserve(geometry.groups.size());
    for (const Group &group : geometry.groups) {
        surfaces.push_back(SurfaceOfGroup(budget, geometry, group));
    }
    return surfaces;
}

bool HasSkin(const std::vector<Game::Part> &surfaces) {
    return std::any_of(surfaces.begin(), surfaces.end(), [](const Game::Part &surface) { return !surface.weights.empty(); });
}

/// From the mesh's space to the hull's. The identity for the static hull, and where the transform is unset.
Game::Pose SpaceOfHull(const Geometry &geometry, size_t hull) {
    if (hull >= geometry.binds.size()) {
        return {};
    }
    return ToUsablePose(geometry.binds[hull].rotation, geometry.binds[hull].translation).value_or(Game::Pose());
}

bool KeepsSpace(const GeometryDraft &draft, size_t hull) {
    const Game::Pose now = SpaceOfHull(draft.geometry, hull), before = SpaceOfHull(*draft.original, hull);
    return now.position == before.position && now.rotation == before.rotation;
}

/// An edit gives an element new bytes, so one that still views the template's is as it was.
bool KeepsShape(const GeometryDraft &draft) {
    const auto isSame = [](const GmdcElement &now, const GmdcElement &before) {
        return now.identity != Identity::Position || now.data.data == before.data.data;
    };
    const Geometry &now = draft.geometry, &before = *draft.original;
    bool keepsShape = std::equal(now.elements.begin(), now.elements.end(), before.elements.begin(), before.elements.end(), isSame);
    for (size_t hull = 0; hull < now.jointHulls.size() && keepsShape; ++hull) {
        keepsShape = KeepsSpace(draft, hull);
    }
    return keepsShape;
}

class HullBuilder {
public:
    explicit HullBuilder(GeometryDraft &draft) :
            mDraft(draft) {}

    /// A part without triangles empties the hull.
    void AddWhole(const Game::Part &part, size_t hull) {
        HullMesh &target = mHulls[hull];
        const auto first = static_cast<uint32_t>(target.points.size());
        target.points.insert(target.points.end(), part.positions.begin(), part.positions.end());
        std::transform(part.indices.begin(), part.indices.end(), std::back_inserter(target.indices), [first](uint32_t vertex) {
            return first + vertex;
        });
    }

    void AddByJoint(const Game::Part &part) {
        std::map<uint16_t, std::vector<uint32_t>> cornersOfJoint;
        for (const uint32_t *corners = part.indices.data(); corners != part.indices.data() + part.indices.size(); corners += 3) {
            std::vector<uint32_t> &list = cornersOfJoint[DominantJoint(part, corners)];
            list.insert(list.end(), corners, corners + 3);
        }
        // For each vertex, the last hull that took it, and its number there.
        std::vector<std::pair<const HullMesh *, uint32_t>> copies(part.positions.size());
        for (auto &[joint, corners] : cornersOfJoint) {
            HullMesh &target = mHulls[joint];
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

    /// The hulls that were given nothing stay as they are.
    void Finish() {
        Geometry &geometry = mDraft.geometry;
        for (auto &[id, mesh] : mHulls) {
            if (id == kStatic) {
                geometry.staticHull = MakeHull(mesh, {});
            } else if (id < geometry.binds.size()) {
                geometry.jointHulls.resize(std::max(geometry.jointHulls.size(), geometry.binds.size()));
                geometry.jointHulls[id] = MakeHull(mesh, SpaceOfHull(geometry, id));
            }
        }
    }

private:
    struct HullMesh {
        std::vector<aiVector3D> points;
        std::vector<uint32_t> indices;
    };

    static HullMesh BoxAround(const std::vector<aiVector3D> &points) {
        std::array<aiVector3D, 2> ends{ points.front(), points.front() };
        for (const aiVector3D &point : points) {
            for (unsigned axis = 0; axis < 3; ++axis) {
                ends[0][axis] = std::min(ends[0][axis], point[axis]);
                ends[1][axis] = std::max(ends[1][axis], point[axis]);
            }
        }
        HullMesh box{ {}, { 0, 2, 1, 1, 2, 3, 4, 5, 6, 5, 7, 6, 0, 1, 4, 1, 5, 4, 2, 6, 3, 3, 6, 7, 0, 4, 2, 2, 4, 6, 1, 3, 5, 3, 7, 5 } };
        for (unsigned corner = 0; corner < 8; ++corner) {
            box.points.emplace_back(ends[corner & 1].x, ends[corner >> 1 & 1].y, ends[corner >> 2].z);
        }
        return box;
    }

    Hull MakeHull(HullMesh &triangles, const Game::Pose &bind) {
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
    std::map<size_t, HullMesh> mHulls;
};

void TakeGivenHulls(GeometryDraft &draft, const std::vector<GroupPair> &given) {
    const auto hullOf = [&](const Game::Part &part) {
        const auto joint = static_cast<uint64_t>(JointOfHull(part.name).value_or(-1));
        return joint < draft.geometry.binds.size() ? static_cast<size_t>(joint) : kStatic;
    };
    HullBuilder builder(draft);
    std::set<size_t> edited;
    for (const GroupPair &mesh : given) {
        const size_t hull = hullOf(mesh.part ? *mesh.part : *mesh.original);
        if (!mesh.part || !mesh.original || !mesh.part->keepsTopology || mesh.part->positions != mesh.original->positions ||
                !KeepsSpace(draft, hull)) {
            edited.insert(hull);
            builder.AddWhole({}, hull);
        }
    }
    for (const GroupPair &mesh : given) {
        if (mesh.part && edited.count(hullOf(*mesh.part)) != 0) {
            builder.AddWhole(*mesh.part, hullOf(*mesh.part));
        }
    }
    builder.Finish();
    if (draft.original == nullptr && !draft.geometry.binds.empty()) {
        draft.geometry.jointHulls.resize(draft.geometry.binds.size());
    }
}

/// The vertices that a hull stands for.
struct HullAnchors {
    std::vector<aiVector3D> before, now;
};

/// For each joint, the first corners of the triangles on which it has weight.
std::map<uint16_t, std::vector<size_t>> TrianglesByJoint(const Game::Part &surface) {
    std::map<uint16_t, std::vector<size_t>> triangles;
    for (size_t i = 0; i < surface.indices.size() && !surface.weights.empty(); ++i) {
        const Game::Weights &weights = surface.weights[surface.indices[i]];
        for (size_t slot = 0; slot < weights.Count(); ++slot) {
            if (std::vector<size_t> &list = triangles[weights.joints[slot]]; list.empty() || list.back() != i - i % 3) {
                list.push_back(i - i % 3);
            }
        }
    }
    return triangles;
}

/// The static hull stands for all vertices, and a joint's for the triangles on which the joint has weight.
std::map<size_t, HullAnchors> AnchorsOf(const std::vector<Game::Part> &before, const std::vector<Game::Part> &now) {
    std::map<size_t, HullAnchors> anchors;
    for (size_t g = 0; g < before.size(); ++g) {
        const Game::Part &surface = before[g];
        if (now[g].positions.size() != surface.positions.size()) {
            continue;
        }
        HullAnchors &all = anchors[kStatic];
        all.before.insert(all.before.end(), surface.positions.begin(), surface.positions.end());
        all.now.insert(all.now.end(), now[g].positions.begin(), now[g].positions.end());
        // For each vertex, the last hull that took it.
        std::vector<const HullAnchors *> takers(surface.positions.size());
        for (const auto &[joint, firstCorners] : TrianglesByJoint(surface)) {
            HullAnchors &own = anchors[joint];
            for (const size_t first : firstCorners) {
                for (const uint32_t vertex : { surface.indices[first], surface.indices[first + 1], surface.indices[first + 2] }) {
                    if (std::exchange(takers[vertex], &own) != &own) {
                        own.before.push_back(surface.positions[vertex]);
                        own.now.push_back(now[g].positions[vertex]);
                    }
                }
            }
        }
    }
    return anchors;
}

/// Returns false if a point would have to follow two vertices.
bool FollowAnchors(GeometryDraft &draft, Hull &hull, size_t id, const HullAnchors &anchors) {
    const bool keepsSpace = KeepsSpace(draft, id);
    if (hull.points.empty() || anchors.before.empty() || (keepsSpace && anchors.before == anchors.now)) {
        return true;
    }
    constexpr auto kSamePlace = ai_real(1e-5);
    const Game::Pose toMesh = SpaceOfHull(*draft.original, id).Inverse(), toHull = SpaceOfHull(draft.geometry, id);
    const Game::NearestPoint finder(anchors.before);
    bool isClear = true;
    const Game::ByteView points = draft.Keep<Game::Float3>(hull.points.size(), [&](size_t i) {
        const aiVector3D place = toMesh * Game::ToVector(hull.points[i]);
        if (!Game::IsUsable(&place, 1)) {
            return hull.points[i];
        }
        const uint32_t anchor = finder.Find(place);
        for (const uint32_t twin : finder.Within(anchors.before[anchor], kSamePlace)) {
            isClear = isClear && (anchors.now[twin] - anchors.now[anchor]).Length() < 4 * kSamePlace;
        }
        const bool stays = keepsSpace && anchors.now[anchor] == anchors.before[anchor];
        return stays ? hull.points[i] : Game::ToFloat3(toHull * (anchors.now[anchor] + (place - anchors.before[anchor])));
    });
    hull.points = Game::Packed<Game::Float3>(points);
    return isClear;
}

/// Of the kinds that the template has, if there is one. `only` may name the hulls that are to change.
void MakeHulls(GeometryDraft &draft, const std::vector<Game::Part> &surfaces, bool hadSkin, const std::set<size_t> *only) {
    bool wantsJointHulls = HasSkin(surfaces), wantsStaticHull = !wantsJointHulls;
    if (const Geometry *old = draft.original) {
        const auto isFilled = [](const Hull &hull) { return !hull.points.empty(); };
        const bool hadJointHulls = std::any_of(old->jointHulls.begin(), old->jointHulls.end(), isFilled);
        if (!hadJointHulls && !isFilled(old->staticHull)) {
            return;
        }
        wantsJointHulls = wantsJointHulls && (hadJointHulls || !hadSkin);
        wantsStaticHull = !wantsJointHulls || isFilled(old->staticHull);
    }
    Geometry &geometry = draft.geometry;
    const Hull oldStatic = std::exchange(geometry.staticHull, {});
    const std::vector<Hull> oldOfJoints = std::exchange(geometry.jointHulls, {});
    HullBuilder builder(draft);
    for (const Game::Part &surface : surfaces) {
        if (wantsJointHulls && !surface.weights.empty()) {
            builder.AddByJoint(surface);
        } else if (wantsStaticHull) {
            builder.AddWhole(surface, kStatic);
        }
    }
    builder.Finish();
    if (only != nullptr) {
        geometry.staticHull = only->count(kStatic) != 0 ? geometry.staticHull : oldStatic;
        geometry.jointHulls.resize(oldOfJoints.size());
        for (size_t id = 0; id < oldOfJoints.size(); ++id) {
            geometry.jointHulls[id] = only->count(id) != 0 ? geometry.jointHulls[id] : oldOfJoints[id];
        }
    }
}

} // namespace

bool IsHullName(std::string_view name) {
    return Game::EqualsIgnoreCase(name, kStaticHullName) || JointOfHull(name);
}

bool IsHull(const Game::Part &part) {
    return IsHullName(part.name) && !part.metadata.HasText(AI_METADATA_SIMS2_GROUP);
}

void RenewHulls(GeometryDraft &draft, const std::vector<GroupPair> &given, bool keepsSurface) {
    if (std::any_of(given.begin(), given.end(), [](const GroupPair &mesh) { return mesh.part.has_value(); })) {
        TakeGivenHulls(draft, given);
        return;
    }
    if (draft.original != nullptr && keepsSurface && KeepsShape(draft)) {
        return;
    }
    Game::Budget &budget = draft.context.budget;
    const std::vector<Game::Part> now = SurfacesOf(budget, draft.geometry);
    const std::vector<Game::Part> before = draft.original != nullptr ? SurfacesOf(budget, *draft.original) : std::vector<Game::Part>();
    if (draft.original == nullptr || !keepsSurface) {
        MakeHulls(draft, now, HasSkin(before), nullptr);
        return;
    }
    std::map<size_t, HullAnchors> anchors = AnchorsOf(before, now);
    std::set<size_t> torn;
    if (!FollowAnchors(draft, draft.geometry.staticHull, kStatic, anchors[kStatic])) {
        torn.insert(kStatic);
    }
    for (size_t id = 0; id < draft.geometry.jointHulls.size(); ++id) {
        if (!FollowAnchors(draft, draft.geometry.jointHulls[id], id, anchors[anchors.count(id) != 0 ? id : kStatic])) {
            torn.insert(id);
        }
    }
    if (!torn.empty()) {
        MakeHulls(draft, now, HasSkin(before), &torn);
    }
}

} // namespace Assimp::Sims2

#endif
