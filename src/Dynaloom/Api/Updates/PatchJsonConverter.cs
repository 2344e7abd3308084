using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Serialization;
using Dynaloom.Updates;

namespace Dynaloom.CompilerServices;

/// <summary>Reads and writes a <see cref="Patch{TEntity}"/>. Public so that source-generated JSON contexts can use it.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class PatchJsonConverter : JsonConverterFactory
{
    /// <inheritdoc/>
    public override bool CanConvert(Type typeToConvert) => typeof(IPatch).IsAssignableFrom(typeToConvert);

    /// <inheritdoc/>
    [UnconditionalSuppressMessage("Trimming", "IL2067", Justification = "A set's Update constructs the type.")]
    public override JsonConverter CreateConverter(Type typeToConvert, JsonSerializerOptions options) =>
        ((IPatch)RuntimeHelpers.GetUninitializedObject(typeToConvert)).CreateConverter();
}
