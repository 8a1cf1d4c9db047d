#if !defined(ASSIMP_BUILD_NO_SOURCE_IMPORTER) && !defined(ASSIMP_BUILD_NO_EXPORT) && !defined(ASSIMP_BUILD_NO_SOURCE_EXPORTER)

#include "AssetLib/Source/Export/FlexExport.h"

#include "AssetLib/Source/Format/AnimationData.h"

#include <limits>
#include <unordered_map>

namespace Assimp::Source {

namespace {

constexpr Game::WarningKind kNoController{ "flex-without-controller", Game::Severity::Loss, "use fewer morphs" };

constexpr size_t kMostDescriptors = 1024, kMostControllers = 96;
constexpr Game::Float4 kPlainRamp{ 0, 1, 10, 11 };

class FlexBuilder {
public:
    explicit FlexBuilder(Draft &draft) :
            mDraft(draft), mDescriptors(draft.mdl.flexDescriptors), mControllers(draft.tables.flexControllers) {
        mDescriptors = draft.stored.descriptors;
        mControllers = draft.stored.tables.flexControllers;
        for (const FlexRule &rule : draft.stored.tables.flexRules) {
            if (rule.descriptor < mDescriptors.size()) {
                draft.tables.flexRules.push_back(rule);
            }
        }
        for (const MorphOrigin &origin : draft.stored.morphs) {
            if (origin.descriptor < mDescriptors.size()) {
                mOrigins.emplace(origin.name, origin);
            }
        }
    }

    void AddMorph(StudioMesh &mesh, const Game::Morph &morph) {
        Game::Bytes vertices = PackVertices(morph);
        if (!vertices.empty()) {
            const MorphOrigin &origin = OriginOf(morph.name);
            mesh.flexes.push_back({ origin.descriptor, 0, origin.ramp, 0, mDraft.flexVertices.emplace_back(std::move(vertices)) });
        }
    }

    void Finish() {
        Game::RequireAtMost(mDraft.context, mDescriptors.size(), kMostDescriptors, "flexes", kFormatName);
        if (mWithoutController > 0) {
            mDraft.context.Warn(kNoController, "", kFormatName, " holds at most ", kMostControllers, " flex controllers: the game cannot set ",
                    mWithoutController, " of the morphs");
        }
        if (const float step = mLargest / std::numeric_limits<int16_t>::max(); step > kUsualFlexScale) {
            mDraft.mdl.flags |= ModelFlag::kFlexScale;
            mDraft.mdl.flexScale = step;
        }
    }

private:
    Packed48 Pack(const aiVector3D &delta, const std::string &morph) {
        const auto [x, y, z] = Game::ToFloat3(delta);
        mLargest = std::max({ mLargest, std::abs(x), std::abs(y), std::abs(z) });
        if (mLargest > kLargestHalf) {
            Game::Fail(mDraft.context.path, "morph \"", morph, "\" moves a vertex by ", mLargest, ", but a flex can move it at most ",
                    kLargestHalf);
        }
        return { ToHalf(x), ToHalf(y), ToHalf(z) };
    }

    Game::Bytes PackVertices(const Game::Morph &morph) {
        constexpr uint8_t kFullSpeed = 255;
        Game::ByteWriter vertices;
        for (size_t v = 0; v < morph.positions.size(); ++v) {
            if (morph.Changes(v)) {
                uint8_t *record = vertices.Zeros(Flex().VertexSize());
                Game::Store(record, static_cast<uint16_t>(v));
                record[Flex::kSpeedAt] = kFullSpeed;
                Game::Store(record + Flex::kPositionAt, Pack(morph.positions[v], morph.name));
                Game::Store(record + Flex::kNormalAt, Pack(morph.normals.empty() ? aiVector3D() : morph.normals[v], morph.name));
            }
        }
        return vertices.Release();
    }

    const MorphOrigin &OriginOf(const std::string &name) {
        const auto descriptor = static_cast<uint32_t>(mDescriptors.size());
        const auto [origin, isNew] = mOrigins.try_emplace(name, MorphOrigin{ name, descriptor, kPlainRamp });
        if (!isNew) {
            return origin->second;
        }
        mDescriptors.push_back({ name });
        if (mControllers.size() < kMostControllers) {
            mDraft.tables.flexRules.push_back({ descriptor,
                    { Words<2>{ FlexRule::kFetchController, static_cast<uint32_t>(mControllers.size()) } } });
            mControllers.push_back({ "default", name });
        } else {
            ++mWithoutController;
        }
        return origin->second;
    }

    Draft &mDraft;
    std::vector<FlexDescriptor> &mDescriptors;
    std::vector<FlexController> &mControllers;
    std::unordered_map<std::string, MorphOrigin> mOrigins;
    size_t mWithoutController = 0;
    float mLargest = 0;
};

} // namespace

void AddFlexes(Draft &draft) {
    FlexBuilder builder(draft);
    ForEachMesh(draft, [&](StudioMesh &mesh, const MeshDraft &source) {
        for (const Game::Morph &morph : source.part.morphs) {
            builder.AddMorph(mesh, morph);
        }
    });
    builder.Finish();
}

} // namespace Assimp::Source

#endif
