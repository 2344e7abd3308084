namespace Dynaloom.Embedded;

/// <summary>A parsed PartiQL statement, with its parameters filled in.</summary>
internal abstract record SqlStatement(string Table)
{
    /// <summary>A SELECT. Without columns it selects everything.</summary>
    public sealed record Select(string Table, string? Index, DocumentPath[]? Columns, Predicate? Where, (string Attribute, bool Descending)[] Order)
        : SqlStatement(Table);

    public sealed record Insert(string Table, Item Item) : SqlStatement(Table);

    /// <summary>An UPDATE, a DELETE, or the EXISTS that checks a condition in a transaction. Returning is in the terms of ReturnValues.</summary>
    public sealed record Change(string Table, WriteKind Kind, Predicate Where, ItemUpdate? Update = null, string? Returning = null) : SqlStatement(Table);
}
