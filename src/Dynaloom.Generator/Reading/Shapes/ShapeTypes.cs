using Dynaloom.Generator.Reading.Values;

namespace Dynaloom.Generator.Reading.Shapes;

internal static class ShapeTypes
{
    /// <summary>Whether a whole item can be read into the type.</summary>
    public static bool IsConcrete(ITypeSymbol type) =>
        type is INamedTypeSymbol { TypeKind: TypeKind.Class or TypeKind.Struct, IsAbstract: false, IsStatic: false, IsRefLikeType: false }
        && !type.IsUnresolved() && type.NamespaceCode().Split('.')[0] != "System" && BuiltInValues.TryRead(type) is null;
}
