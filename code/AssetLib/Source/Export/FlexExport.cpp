#if !defined(ASSIMP_BUILD_NO_SOURCE_IMPORTER) && !defined(ASSIMP_BUILD_NO_EXPORT) && !defined(ASSIMP_BUILD_NO_SOURCE_EXPORTER)

#include "AssetLib/Source/Export/FlexExport.h"

#include "AssetLib/Source/Format/AnimationData.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <set>

namespace Assimp::Source {

namespace {

constexpr Game::WarningKind kNoController{ "flex-without-controller", Game::Severity::Loss, "use fewer morphs" };

constexpr size_t kMostDescriptors = 1024, kMostControllers = 96;
constexpr Game::Float4 kPlainRamp{ 0, 1, 10, 11 };
constexpr uint8_t kFullSpeed = 255;
constexpr float kMostSteps = std::numeric_limits<int16_t>::max();

float FlexStepOf(const MdlFile &mdl) {
    return (mdl.flags & ModelFlag::kFlexScale) != 0 ? mdl.flexScale : kUsualFlexScale;
}

bool IsEditedIn(const VertexMorphs &morphs, const std::array<std::string_view, 2> &names) {
    return std::any_of(names.begin(), names.end(), [&](std::string_view name) {
        const auto found = morphs.find(name);
        return found != morphs.end() && found->second.isEdited;
    });
}

/// A stereo flex shares one delta out between two morphs. This is the partner's share of 255, if the two allow it.
std::optional<uint8_t> SideOf(const MorphDelta &own, const MorphDelta &partner) {
    constexpr auto kTolerance = ai_real(0.01);
    const bool shifts = own.shift != aiVector3D() || partner.shift != aiVector3D();
    const aiVector3D &part = shifts ? partner.shift : partner.bend, whole = part + (shifts ? own.shift : own.bend);
    const ai_real square = whole.SquareLength();
    if (!(square > 0)) {
        return std::nullopt;
    }
    const uint8_t side = Game::ToByte(part * whole / square);
    return (whole * (ai_real(side) / 255) - part).SquareLength() <= kTolerance * kTolerance * square ? std::optional(side) : std::nullopt;
}

} // namespace

FlexBuilder::FlexBuilder(Draft &draft) :
        mDraft(draft) {
    const size_t descriptors = (draft.mdl.flexDescriptors = draft.stored.descriptors).size();
    draft.tables.flexControllers = draft.stored.tables.flexControllers;
    for (const FlexRule &rule : draft.stored.tables.flexRules) {
        if (rule.descriptor < descriptors || draft.base != nullptr) {
            draft.tables.flexRules.push_back(rule);
        }
    }
    for (const MorphOrigin &origin : draft.stored.morphs) {
        if (origin.descriptor < descriptors) {
            mOrigins.emplace(origin.name, origin);
        }
    }
}

FlexBuilder::Records FlexBuilder::RecordsOf(const Flex &flex) {
    Records records;
    for (const uint8_t *place = flex.vertices.begin(); place != flex.vertices.end(); place += flex.VertexSize()) {
        std::copy_n(place, flex.VertexSize(), records.emplace_back(Game::Load<uint16_t>(place), Record()).second.begin());
    }
    return records;
}

void FlexBuilder::SetRecords(Flex &flex, Records records) {
    mDraft.context.budget.Spend(mDraft.context.path, records.size(), sizeof(Record), "flexed vertices");
    std::stable_sort(records.begin(), records.end(), [](const auto &a, const auto &b) { return a.first < b.first; });
    Game::ByteWriter bytes;
    for (auto &[vertex, record] : records) {
        Game::Store(record.data(), static_cast<uint16_t>(vertex));
        bytes.Append(Game::ByteView(record.data(), flex.VertexSize()));
    }
    flex.vertices = mDraft.flexVertices.emplace_back(bytes.Release());
}

void FlexBuilder::AddFlex(StudioMesh &mesh, std::string_view morph, Records records) {
    if (!records.empty()) {
        const MorphOrigin &origin = OriginOf(std::string(morph));
        SetRecords(mesh.flexes.emplace_back(Flex{ origin.descriptor, 0, origin.ramp, 0, {} }), std::move(records));
    }
}

FlexBuilder::Record FlexBuilder::Pack(const MorphDelta &delta, std::string_view morph) {
    const bool isFixedPoint = (mDraft.mdl.flags & ModelFlag::kFixedPointFlexes) != 0;
    const float step = FlexStepOf(mDraft.mdl), most = isFixedPoint ? step * kMostSteps : kLargestHalf;
    const auto pack = [&](ai_real number) {
        const auto value = static_cast<float>(number);
        mLargest = std::max(mLargest, std::abs(value));
        if (!(mLargest <= most)) {
            Game::Fail(
                    mDraft.context.path, "morph \"", morph, "\" moves a vertex by ", mLargest, ", but a flex can move it at most ", most);
        }
        return isFixedPoint && value != 0 ? static_cast<uint16_t>(std::lround(value / step)) : ToHalf(value);
    };
    Record record{};
    record[Flex::kSpeedAt] = kFullSpeed;
    Game::Store(&record[Flex::kPositionAt], Packed48{ pack(delta.shift.x), pack(delta.shift.y), pack(delta.shift.z) });
    Game::Store(&record[Flex::kNormalAt], Packed48{ pack(delta.bend.x), pack(delta.bend.y), pack(delta.bend.z) });
    return record;
}

void FlexBuilder::AddMorph(StudioMesh &mesh, const Game::Morph &morph) {
    Records records;
    for (uint32_t v = 0; v < morph.positions.size(); ++v) {
        if (morph.Changes(v)) {
            records.emplace_back(v, Pack({ morph.positions[v], morph.normals.empty() ? aiVector3D() : morph.normals[v] }, morph.name));
        }
    }
    AddFlex(mesh, morph.name, std::move(records));
}

std::array<std::string_view, 2> FlexBuilder::MorphsOf(const Flex &flex) const {
    const auto nameOf = [&](uint32_t descriptor) {
        const std::vector<MorphOrigin> &origins = mDraft.stored.morphs;
        const auto isIt = [&](const MorphOrigin &origin) { return origin.descriptor == descriptor && origin.ramp == flex.ramp; };
        const auto found = std::find_if(origins.begin(), origins.end(), isIt);
        return found != origins.end() ? std::string_view(found->name) : std::string_view();
    };
    return { nameOf(flex.descriptor), nameOf(flex.partner != 0 ? flex.partner : flex.descriptor) };
}

void FlexBuilder::EditFlex(Flex &flex, MorphEdits &edits) {
    const std::array<std::string_view, 2> names = MorphsOf(flex);
    Records records;
    std::map<uint32_t, Record> replaced;
    for (const auto &[vertex, record] : RecordsOf(flex)) {
        if (const auto edit = edits.find(vertex); edit != edits.end() && IsEditedIn(edit->second, names)) {
            replaced.emplace(vertex, record);
        } else {
            records.emplace_back(vertex, record);
        }
    }
    const size_t kept = records.size();
    for (auto &[vertex, morphs] : edits) {
        if (!IsEditedIn(morphs, names)) {
            continue;
        }
        MorphDelta none, &own = morphs[names[0]], &partner = names[0] != names[1] ? morphs[names[1]] : none;
        const std::optional<uint8_t> side = own.isWritten || partner.isWritten ? std::nullopt : SideOf(own, partner);
        if (side) {
            Record record = Pack({ own.shift + partner.shift, own.bend + partner.bend }, names[0]);
            record[Flex::kSideAt] = *side;
            if (const auto old = replaced.find(vertex); old != replaced.end()) {
                record[Flex::kSpeedAt] = old->second[Flex::kSpeedAt];
                std::copy_n(&old->second[Flex::kPlainVertexSize], sizeof(int16_t), &record[Flex::kPlainVertexSize]);
            }
            records.emplace_back(vertex, record);
            own.isWritten = partner.isWritten = true;
        }
    }
    if (!replaced.empty() || records.size() > kept) {
        SetRecords(flex, std::move(records));
    }
}

// An edited vertex leaves each flex of the edited morph, and the first of them takes it back with its new delta.
// What no flex can take, such as a left side that no longer moves as the right one does, goes into a new plain flex.
bool FlexBuilder::Edit(StudioMesh &mesh, MorphEdits edits) {
    if (edits.empty()) {
        return false;
    }
    mDraft.context.budget.Spend(mDraft.context.path, edits.size(), mesh.flexes.size(), "edits of flexes");
    std::set<uint32_t> flexed;
    for (const Flex &flex : mesh.flexes) {
        for (const auto &record : RecordsOf(flex)) {
            flexed.insert(record.first);
        }
        const std::array<std::string_view, 2> names = MorphsOf(flex);
        for (auto &[vertex, morphs] : edits) {
            if (IsEditedIn(morphs, names)) {
                morphs[names[0]].isEdited = morphs[names[1]].isEdited = true;
            }
        }
    }
    for (Flex &flex : mesh.flexes) {
        EditFlex(flex, edits);
    }
    bool movesMore = false;
    std::map<std::string_view, Records> left;
    for (const auto &[vertex, morphs] : edits) {
        for (const auto &[name, delta] : morphs) {
            movesMore |= !delta.IsZero() && flexed.count(vertex) == 0;
            if (delta.isEdited && !delta.isWritten && !delta.IsZero()) {
                left[name].emplace_back(vertex, Pack(delta, name));
            }
        }
    }
    for (auto &[name, records] : left) {
        AddFlex(mesh, name, std::move(records));
    }
    return movesMore;
}

void FlexBuilder::Renumber(StudioMesh &mesh, const std::vector<uint32_t> &numbers) {
    for (Flex &flex : mesh.flexes) {
        Records records;
        for (const auto &[vertex, record] : RecordsOf(flex)) {
            if (vertex < numbers.size() && numbers[vertex] != Game::kNoVertex) {
                records.emplace_back(numbers[vertex], record);
            }
        }
        SetRecords(flex, std::move(records));
    }
}

const MorphOrigin &FlexBuilder::OriginOf(const std::string &name) {
    std::vector<FlexController> &controllers = mDraft.tables.flexControllers;
    const auto descriptor = static_cast<uint32_t>(mDraft.mdl.flexDescriptors.size());
    const auto [origin, isNew] = mOrigins.try_emplace(name, MorphOrigin{ name, descriptor, kPlainRamp });
    if (!isNew) {
        return origin->second;
    }
    mDraft.mdl.flexDescriptors.push_back({ name });
    if (controllers.size() < kMostControllers) {
        mDraft.tables.flexRules.push_back(
                { descriptor, { Words<2>{ FlexRule::kFetchController, static_cast<uint32_t>(controllers.size()) } } });
        controllers.push_back({ "default", name });
    } else {
        ++mWithoutController;
    }
    return origin->second;
}

void FlexBuilder::Finish() {
    const size_t most = std::max(kMostDescriptors, mDraft.base != nullptr ? mDraft.stored.descriptors.size() : 0);
    Game::RequireAtMost(mDraft.context, mDraft.mdl.flexDescriptors.size(), most, "flexes", kFormatName);
    if (mWithoutController > 0) {
        mDraft.context.Warn(kNoController, "", kFormatName, " holds at most ", kMostControllers, " flex controllers: the game cannot set ",
                mWithoutController, " of the morphs");
    }
    if (const float step = mLargest / kMostSteps; mLargest > 0 && step > FlexStepOf(mDraft.mdl)) {
        mDraft.mdl.flags |= ModelFlag::kFlexScale;
        mDraft.mdl.flexScale = step;
    }
}

} // namespace Assimp::Source

#endif
