/** @file Morphs become flexes, with the controllers and rules that let the game set them. */
#pragma once

#include "AssetLib/Source/Export/Draft.h"

#include <map>

#include <string_view>
#include <unordered_map>

namespace Assimp::Source {

/// What one morph does to one vertex.
struct MorphDelta {
    aiVector3D shift, bend;
    /// Whether the template's flexes do something else there, or lack the vertex.
    bool isEdited = false;
    bool isWritten = false;

    bool IsZero() const { return shift == aiVector3D() && bend == aiVector3D(); }
};

using VertexMorphs = std::map<std::string_view, MorphDelta>;
/// By the vertices of a mesh: all morphs of each one that has an edited morph.
using MorphEdits = std::map<uint32_t, VertexMorphs>;

/// A morph that came from the game gets its descriptor and ramp back, so that the stored rules still drive it.
class FlexBuilder {
public:
    explicit FlexBuilder(Draft &draft);

    void AddMorph(StudioMesh &mesh, const Game::Morph &morph);

    /// Lays edits over the flexes of a template's mesh. Returns whether they now move a vertex that they did not.
    bool Edit(StudioMesh &mesh, MorphEdits edits);

    /// Vertex v becomes `numbers[v]`, or goes if that is kNoVertex. Both may leave a flex empty.
    void Renumber(StudioMesh &mesh, const std::vector<uint32_t> &numbers);

    void Finish();

private:
    /// Large enough for an mstudiovertanim_wrinkle_t.
    using Record = std::array<uint8_t, Flex::kPlainVertexSize + sizeof(int16_t)>;
    /// With the numbers of their vertices.
    using Records = std::vector<std::pair<uint32_t, Record>>;

    static Records RecordsOf(const Flex &flex);
    void SetRecords(Flex &flex, Records records);
    void AddFlex(StudioMesh &mesh, std::string_view morph, Records records);
    Record Pack(const MorphDelta &delta, std::string_view morph);
    /// The names of the morph of its descriptor and of its partner, which are the same unless it is stereo.
    std::array<std::string_view, 2> MorphsOf(const Flex &flex) const;
    void EditFlex(Flex &flex, MorphEdits &edits);
    const MorphOrigin &OriginOf(const std::string &name);

    Draft &mDraft;
    std::unordered_map<std::string, MorphOrigin> mOrigins;
    size_t mWithoutController = 0;
    float mLargest = 0;
};

} // namespace Assimp::Source
