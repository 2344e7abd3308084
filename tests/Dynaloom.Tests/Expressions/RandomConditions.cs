namespace Dynaloom.Tests.Expressions;

/// <summary>Makes a condition together with the plain C# that it should mean.</summary>
internal sealed class RandomConditions(Random random, ThingFields f)
{
    public (Condition Condition, Func<Thing, bool> Holds) Next(int depth = 3)
    {
        if (depth == 0 || random.Chance(0.3))
            return Leaf();

        var (left, right) = (Next(depth - 1), Next(depth - 1));
        return random.Next(3) switch
        {
            0 => (left.Condition && right.Condition, t => left.Holds(t) && right.Holds(t)),
            1 => (left.Condition || right.Condition, t => left.Holds(t) || right.Holds(t)),
            _ => (!left.Condition, t => !left.Holds(t)),
        };
    }

    private (Condition, Func<Thing, bool>) Leaf()
    {
        var (n, m, at) = (random.Next(-1, 4), random.Next(-1, 4), random.Next(3));
        var (maybe, word, part) = (Thing.MaybeNumber(random), Thing.Word(random), random.OneOf("", "a", "b", "."));
        var (maybeWord, stage, flag) = (random.OneOf(null, word), (Stage)random.Next(3), random.Chance());
        var some = random.Many(() => Thing.MaybeNumber(random));
        return random.OneOf<(Condition, Func<Thing, bool>)>(
            (flag, _ => flag),
            (f.Count == n, t => t.Count == n),
            (f.Count != n, t => t.Count != n),
            (n < f.Count, t => n < t.Count),
            (f.Count <= n, t => t.Count <= n),
            (f.Count >= f.Limit, t => t.Count >= t.Limit),
            (f.Count != f.Limit, t => t.Count != t.Limit),
            (TestServer.Has(Feature.ZeroInBetweenFilter) ? f.Count.Between(n, m) : f.Count >= n && f.Count <= m, t => t.Count >= n && t.Count <= m),
            (f.Rank == maybe, t => t.Rank == maybe),
            (f.Rank != maybe, t => t.Rank != maybe),
            (f.Rank < maybe, t => t.Rank < maybe),
            (f.Rank == f.Level, t => t.Rank == t.Level),
            (f.Rank > f.Level, t => t.Rank > t.Level),
            (f.Rank <= f.Rank, t => t.Rank is not null),
            (f.Rank.In(some), t => some.Contains(t.Rank)),
            (f.Rank.NotIn(some), t => !some.Contains(t.Rank)),
            (f.Status == stage, t => t.Status == stage),
            (f.Open, t => t.Open),
            (!f.Open, t => !t.Open),
            (f.Name > word, t => string.CompareOrdinal(t.Name, word) > 0),
            (f.Name == f.Comment, t => t.Name == t.Comment),
            (f.Comment == maybeWord, t => t.Comment == maybeWord),
            (f.Comment.BeginsWith(part), t => t.Comment?.StartsWith(part, StringComparison.Ordinal) == true),
            (f.Comment.Contains(part), t => t.Comment?.Contains(part, StringComparison.Ordinal) == true),
            (f.Comment.Length <= n, t => t.Comment?.Length <= n),
            (f.Comment.Exists(), t => t.Comment is not null),
            (f.Part.HasType(DynamoType.Map), t => t.Part is not null),
            (f.Set.Contains(word), t => t.Set.Contains(word)),
            (f.Set.Count == n, t => t.Set.Count == n),
            (f.Set.Count != n, t => t.Set.Count != n),
            (f.Set.Count < n, t => t.Set.Count < n),
            (f.List.Contains(n), t => t.List.Contains(n)),
            (f.List.Count.Between(n, m), t => t.List.Count >= n && t.List.Count <= m),
            (f.List[at] > n, t => at < t.List.Count && t.List[at] > n),
            (f.Map.ContainsKey(word), t => t.Map.ContainsKey(word)),
            (f.Map[word] == n, t => t.Map.TryGetValue(word, out var value) && value == n),
            (f.Part == null, t => t.Part == null),
            (f.Part.Name != word, t => t.Part?.Name != word),
            (f.Part.Size >= n, t => t.Part?.Size >= n));
    }
}
