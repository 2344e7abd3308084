using Dynaloom.CompilerServices;

namespace Dynaloom.Mapping;

/// <summary>A list's, set's or dictionary's codec, seen without its type arguments.</summary>
internal interface IContainerCodec
{
    Codec Element { get; }

    bool NullableElements { get; }

    /// <summary>The values inside, each with its step in a path.</summary>
    IEnumerable<(string Step, object? Value)> Entries(object container);

    /// <summary>Builds the declared collection type from any sequence of its elements or entries.</summary>
    object CreateFrom(object elements);
}

internal interface IDictionaryCodec : IContainerCodec
{
    Codec Key { get; }

    string KeyText(object key);

    /// <summary>The name that it writes for the key which a stored name reads as.</summary>
    string Respell(string name);
}
