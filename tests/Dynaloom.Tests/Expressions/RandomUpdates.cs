namespace Dynaloom.Tests.Expressions;

/// <summary>Makes an update together with the plain C# that it should mean. Every right side reads the item as it was.</summary>
internal static class RandomUpdates
{
    public static (Action<ThingUpdate> Update, Thing Expected) For(Thing was, Random random)
    {
        var choices = Choices(was, random).Where(_ => random.Chance(0.3)).Select(options => random.OneOf(options)).ToList();
        return (update => choices.ForEach(choice => choice.Update(update)), choices.Aggregate(was, (thing, choice) => choice.Apply(thing)));
    }

    /// <summary>The ways to change each property.</summary>
    private static IEnumerable<(Action<ThingUpdate> Update, Func<Thing, Thing> Apply)[]> Choices(Thing was, Random random)
    {
        var (n, maybe, word, other, flag) = (random.Next(-2, 4), Thing.MaybeNumber(random), Thing.Word(random), Thing.Word(random), random.Chance());
        yield return [(u => u.Name = word, t => t with { Name = word })];
        yield return [(u => u.Status = (Stage)Math.Abs(n % 3), t => t with { Status = (Stage)Math.Abs(n % 3) })];
        yield return [(u => u.Open = flag, t => t with { Open = flag })];
        yield return
        [
            (u => u.Comment = word, t => t with { Comment = word }),
            (u => u.Comment = null, t => t with { Comment = null }),
            (u => u.Comment = u.Name.AsNullable(), t => t with { Comment = was.Name }),
            (u => u.Comment = u.Comment.IfMissing(word), t => t with { Comment = was.Comment ?? word }),
        ];
        yield return
        [
            (u => u.Count = n, t => t with { Count = n }),
            (u => u.Count += n, t => t with { Count = was.Count + n }),
            (u => u.Count = u.Limit - n, t => t with { Count = was.Limit - n }),
            (u => u.Count = n - u.Count, t => t with { Count = n - was.Count }),
        ];
        yield return [(u => u.Limit = u.Count, t => t with { Limit = was.Count }), (u => u.Limit--, t => t with { Limit = was.Limit - 1 })];
        yield return
        [
            (u => u.Rank = maybe, t => t with { Rank = maybe }),
            (u => u.Rank += n, t => t with { Rank = (was.Rank ?? 0) + n }),
            (u => u.Rank = u.Rank.IfMissing(10) - 1, t => t with { Rank = (was.Rank ?? 10) - 1 }),
        ];
        yield return [(u => u.Level = u.Rank, t => t with { Level = was.Rank }), (u => u.Level += 1, t => t with { Level = (was.Level ?? 0) + 1 })];
        yield return
        [
            (u => { u.Set.Add(word); u.Set.Add(other); }, t => t with { Set = [.. was.Set, word, other] }),
            (u => u.Set.Remove(word, other), t => t with { Set = [.. was.Set.Except([word, other])] }),
            (u => u.Set = [word], t => t with { Set = [word] }),
            (u => u.Set.Clear(), t => t with { Set = [] }),
        ];
        yield return
        [
            (u => { u.List.Append(n); u.List.Append(1, 2); }, t => t with { List = [.. was.List, n, 1, 2] }),
            (u => u.List.Prepend(n), t => t with { List = [n, .. was.List] }),
            (u => u.List = [n], t => t with { List = [n] }),
            (u => u.List.RemoveAt(0), t => t with { List = [.. was.List.Skip(1)] }),
            was.List.Count > 1
                ? (u => u.List[1] += n, t => t with { List = [was.List[0], was.List[1] + n, .. was.List.Skip(2)] })
                : (u => u.List.Clear(), t => t with { List = [] }),
        ];
        yield return
        [
            (u => u.Map[word] += n, t => t with { Map = new(was.Map) { [word] = was.Map.GetValueOrDefault(word) + n } }),
            (u => u.Map.Remove(word), t => t with { Map = new(was.Map.Where(entry => entry.Key != word).ToDictionary()) }),
            (u => u.Map = new Dictionary<string, int> { [word] = n }, t => t with { Map = new() { [word] = n } }),
        ];
        yield return
        [
            (u => u.Part = new Part(word, n), t => t with { Part = new Part(word, n) }),
            was.Part is { } part ? (u => u.Part.Size += n, t => t with { Part = part with { Size = part.Size + n } }) : (u => u.Part = null, t => t),
            (u => u.Part = null, t => t with { Part = null }),
        ];
    }
}
