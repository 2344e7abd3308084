using System.Buffers.Binary;
using System.Security.Cryptography;
using Dynaloom.CompilerServices;
using Dynaloom.Context;
using Dynaloom.Transport;
using Dynaloom.Writes;

namespace Dynaloom.OwnItems;

/// <summary>Fills in a new entity's defaults, ids and sequence numbers.</summary>
internal static class GeneratedValues
{
    private const string Crockford = "0123456789ABCDEFGHJKMNPQRSTVWXYZ";

    /// <summary>Changes <paramref name="entity"/> in place. In a dry run no counter moves, and a sequence number is 1.</summary>
    public static async ValueTask<object> FillAsync(
        EntityContext context, object entity, bool isDryRun, BulkWork? bulk, CancellationToken cancellationToken)
    {
        // Ids come first, since a default may be computed from one; a partition's counter comes last, since it needs the key.
        var inOrder = context.Model.Filled.OrderBy(property => property.Generated switch { null => 1, GeneratedValue.SequencePerPartition => 2, _ => 0 });
        foreach (var property in inOrder)
        {
            if (property.Generated is null ? property.GetValue(entity) is not null : !property.IsUnset(entity))
                continue;

            entity = property.SetValue(entity, property.Generated switch
            {
                null => property.DefaultFor(entity),
                GeneratedValue.UuidV7 => property.Codec.Decode(Guid.CreateVersion7(context.Now).ToString()),
                GeneratedValue.Ulid => property.Codec.Decode(NewUlid(context.Now)),
                _ when isDryRun => context.Model.FromNumber(property, 1),
                _ => context.Model.FromNumber(
                    property, await Sequences.NextAsync(context, property, entity, bulk, cancellationToken).ConfigureAwait(false)),
            });
        }

        return entity;
    }

    /// <summary>Folds or rounds the filled values in place. A user's transform is left to the write, which must run it only once.</summary>
    public static object AsTheyWillBeStored(EntityModel model, object entity)
    {
        foreach (var property in model.Filled.Where(property => !property.Codec.Reachable().Any(codec => codec.HasUserTransform)))
        {
            if (property.GetValue(entity) is { } value)
                entity = property.SetValue(entity, property.Codec.Normalize(value, depth: 0));
        }

        return entity;
    }

    /// <summary>Whether a counter is to give the entity a part of its key.</summary>
    public static bool DrawsKey(EntityModel model, object entity) =>
        Array.Exists(model.Primary.Parts, part => part.Generated >= GeneratedValue.Sequence && part.IsUnset(entity));

    /// <summary>Whether a part of the entity's key is to be a new id, number or creation time.</summary>
    public static bool MakesKey(EntityModel model, object entity) =>
        Array.Exists(model.Primary.Parts, part => (part.Generated is not null || part == model.CreatedAt) && part.IsUnset(entity));

    private static string NewUlid(DateTimeOffset now)
    {
        Span<byte> random = stackalloc byte[16];
        RandomNumberGenerator.Fill(random[6..]);
        var bits = ((UInt128)now.ToUnixTimeMilliseconds() << 80) | BinaryPrimitives.ReadUInt128BigEndian(random);
        return string.Create(26, bits, static (text, rest) =>
        {
            for (var index = text.Length - 1; index >= 0; index--, rest >>= 5)
                text[index] = Crockford[(int)(rest & 31)];
        });
    }
}
