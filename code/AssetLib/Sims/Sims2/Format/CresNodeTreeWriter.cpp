#ifndef ASSIMP_BUILD_NO_SIMS_IMPORTER

#include "AssetLib/Sims/Sims2/Format/CresNodeTree.h"

namespace Assimp::Sims2 {

namespace {

void WriteTreePart(Game::ByteWriter &writer, std::string_view tag, const std::vector<uint32_t> &childBlocks) {
    WriteHead(writer, { "cCompositionTreeNode", 0, 11 });
    WriteHead(writer, { "cObjectGraphNode", 0, 4 });
    writer.U32(0); // extensions
    WriteString(writer, tag);
    writer.U32(childBlocks.size());
    for (const uint32_t block : childBlocks) {
        writer.U8(1); // present
        writer.U8(0); // a block, not a link
        writer.U32(block);
    }
}

} // namespace

Game::Bytes WriteNodeTree(const NodeTree &tree) {
    // The root is block 0, and node N is block N + 1.
    std::vector<std::vector<uint32_t>> children(tree.nodes.size() + 1);
    RcolHeader header{ true, {}, { kCres.id } };
    for (const TreeNode &node : tree.nodes) {
        children[node.parent + 1].push_back(static_cast<uint32_t>(header.blockTypes.size()));
        header.blockTypes.push_back(kTransformNodeHead.type);
    }
    Game::ByteWriter writer;
    WriteRcolHeader(writer, header);
    WriteHead(writer, { kCres.mainClass, kCres.id, 7 });
    writer.U8(1); // has a name and children
    ResourceName name;
    name.text = tree.name;
    WriteName(writer, name);
    WriteTreePart(writer, "", children.front());
    writer.U8(0); // places no other CRES
    writer.U32(0);
    for (size_t i = 0; i < tree.nodes.size(); ++i) {
        const TreeNode &node = tree.nodes[i];
        WriteHead(writer, kTransformNodeHead);
        WriteTreePart(writer, node.tag, children[i + 1]);
        writer.Write(node.translation);
        writer.Write(node.rotation);
        writer.U32(node.jointId);
    }
    return writer.Release();
}

} // namespace Assimp::Sims2

#endif
