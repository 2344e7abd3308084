using System.Runtime.CompilerServices;
using Dynaloom.Batches;
using Dynaloom.CompilerServices;
using Dynaloom.Context;
using Dynaloom.Expressions;
using Dynaloom.Items;
using Dynaloom.OwnItems;
using Dynaloom.RawItems;
using Dynaloom.Rules;
using Dynaloom.Transport;
using Dynaloom.Writes;

namespace Dynaloom.Tooling;

/// <summary>Moves an entity's items through its model and the one write plan.</summary>
internal sealed class EntityTransfer(EntityContext context, bool asStored) : ItemTransfer
{
    private const int MostNamesLeftOut = 20;

    private readonly PlainEntities _plain = new(context.Model);
    private readonly SortedSet<string> _leftOut = new(StringComparer.Ordinal);

    public override IReadOnlyList<PropertyShape> Properties => _plain.Properties;

    public override IReadOnlyCollection<string> LeftOut => _leftOut;

    public override bool RunsWriteHooks => context.Hooks.BeforeWrite.Count > 0 || context.Hooks.AfterWrite.Count > 0;

    private EntityModel Model => context.Model;

    private HashSet<string> Declared => Model.Layout.DeclaredNames;

    public override async IAsyncEnumerable<DynamoItem> ExportAsync([EnumeratorCancellation] CancellationToken cancellationToken = default)
    {
        await foreach (var item in context.RawItems.In(BeginBulkWork(given: null)).ScanAsync(cancellationToken).ConfigureAwait(false))
        {
            if (!Model.Layout.Recognizes(item))
                continue;
            if (!asStored && _leftOut.Count < MostNamesLeftOut)
                _leftOut.UnionWith(item.Keys.Where(name => !Declared.Contains(name)).Take(MostNamesLeftOut - _leftOut.Count));
            yield return asStored ? item : _plain.ToPlain(item);
        }
    }

    private protected override BulkWork BeginBulkWork(ThrottlingOptions? given) => context.Database.BeginBulkWork(given);

    private protected override async Task ImportAsync(IReadOnlyList<DynamoItem> items, ImportRun run, CancellationToken cancellationToken)
    {
        var entries = await PrepareAsync(Build(items, run), run, cancellationToken).ConfigureAwait(false);
        if (run.Options.DryRun || (run.Options.Exclusive && !RunsWriteHooks))
            entries = await LookUpAsync(entries, run, cancellationToken).ConfigureAwait(false);
        if (run.Options.DryRun)
        {
            await CheckUniqueValuesAsync(entries, run, cancellationToken).ConfigureAwait(false);
            return;
        }

        await new ImportWrites(context, run).SendAsync(entries, cancellationToken).ConfigureAwait(false);
    }

    private IEnumerable<MarkerChange> ClaimsOf(WriteIntent intent) =>
        MarkerChange.ClaimsOf(context, intent.Key, intent.Draft!.Value.Mapper, intent.Draft.Value.Entity, intent.PreparedAt);

    private List<(int Index, Draft Read)> Build(IReadOnlyList<DynamoItem> items, ImportRun run)
    {
        var entities = new List<(int, Draft)>(items.Count);
        foreach (var (index, item) in items.Index())
        {
            try
            {
                if (!run.Options.DropUndeclared && item.Keys.FirstOrDefault(name => !Declared.Contains(name)) is { } unknown)
                    run.Invalid(index, unknown, $"{Model.Name} has no such property, so its value would be lost.");
                else if (TryRead(item) is { } read)
                    entities.Add((index, read));
                else
                    run.Invalid(index, "", $"Its key or its type is not that of a stored {Model.Name}.");
            }
            catch (Exception error) when (ImportRun.IsOfOneItem(error))
            {
                run.Fail(index, error);
            }
        }

        return entities;
    }

    private Draft? TryRead(DynamoItem item)
    {
        var mapper = EntityMapper.For(Model);
        using var scope = mapper.Use();
        return (asStored ? Model.Reader.TryRead(item) : _plain.FromPlain(item)) is { } entity ? new Draft(entity, mapper) : null;
    }

    private async Task<List<BatchEntry>> PrepareAsync(List<(int Index, Draft Read)> entities, ImportRun run, CancellationToken cancellationToken)
    {
        var isDryRun = run.Options.DryRun;
        if (!isDryRun)
            await Sequences.KeepAheadAsync(context, entities.Select(built => built.Read.Entity), run.Bulk, cancellationToken).ConfigureAwait(false);

        var entries = new List<BatchEntry>(entities.Count);
        var options = context.Defaults with { Bulk = run.Bulk };
        var mode = run.Options.Overwrite ? WriteMode.Put : WriteMode.Create;
        foreach (var (index, (entity, mapper)) in entities)
        {
            var spec = new WriteSpec(context, mode, default, options) { Entity = entity, Stamps = Stamps.Imported, Memo = mapper.Memo };
            try
            {
                var intent = await Preparation.PrepareAsync(
                    spec, RunMode.Alone(spec, Returns.Nothing) with { IsDryRun = isDryRun }, cancellationToken).ConfigureAwait(false);
                HasGeneratedKeys |= GeneratedValues.MakesKey(Model, entity);
                if (isDryRun)
                    await CheckAsync(intent, cancellationToken).ConfigureAwait(false);

                // A dry run draws no sequence numbers, so it cannot know a key that has one. A new number collides with nothing.
                if (isDryRun && GeneratedValues.DrawsKey(Model, entity))
                    continue;
                if (run.Admit(index, Model.Layout.ToItem(intent.Key), [.. ClaimsOf(intent).Select(claim => claim.Id)]))
                    entries.Add(new BatchEntry(index, new ImpliedWrite(spec), new WriteRun(intent)));
            }
            catch (Exception error) when (ImportRun.IsOfOneItem(error))
            {
                run.Fail(index, error);
            }
        }

        return entries;
    }

    /// <summary>What a dry run's plan leaves out: the configured validators, and the faults that show only when the item is encoded.</summary>
    private async Task CheckAsync(WriteIntent intent, CancellationToken cancellationToken)
    {
        var (entity, mapper) = intent.Draft!.Value;
        var errors = new List<ValidationError>();
        foreach (var validate in context.Hooks.KeyValidators)
            errors.AddRange(await validate(intent.TypedKey, cancellationToken).ConfigureAwait(false));
        foreach (var (_, validate) in context.Hooks.Validators.Where(validator => validator.On.HasFlag(WriteKinds.Put)))
            errors.AddRange(await validate(entity, cancellationToken).ConfigureAwait(false));
        if (errors.Count > 0)
            throw new EntityValidationException(Model.Name, errors);

        mapper.Encode(entity);
    }

    /// <summary>Tells each write of the stored item, and keeps those whose requirements it meets.</summary>
    private async Task<List<BatchEntry>> LookUpAsync(List<BatchEntry> entries, ImportRun run, CancellationToken cancellationToken)
    {
        var table = context.RawItems.In(run.Bulk);
        var stored = await table.GetManyAsync(entries.Select(entry => entry.Item.Key), run.Options.Batch, cancellationToken).ConfigureAwait(false);
        return entries.FindAll(entry =>
        {
            entry.Run.Known = ItemKnowledge.Of(stored.GetValueOrDefault(entry.Item.Key), context.Now) with { IsUncontended = true };
            if (WritePlanner.RefusalOf(entry.Run.Intent, entry.Run.Known) is not { } refusal)
                return true;

            run.Fail(entry, refusal);
            return false;
        });
    }

    private async Task CheckUniqueValuesAsync(List<BatchEntry> entries, ImportRun run, CancellationToken cancellationToken)
    {
        var claims = (
            from entry in entries
            from claim in ClaimsOf(entry.Run.Intent)
            select (Entry: entry, Claim: claim, Marker: claim.ToRequest().Raw!)).ToList();
        var markers = context.OwnItems.In(run.Bulk);
        var markerKeys = claims.Select(wanted => markers.KeyOf(wanted.Marker)).Distinct();
        var taken = await markers.GetManyAsync(markerKeys, run.Options.Batch, cancellationToken).ConfigureAwait(false);
        var violated = claims.Where(wanted => taken.TryGetValue(markers.KeyOf(wanted.Marker), out var held)
            && !Equals(held.Find(UniqueRule.OwnerAttribute), wanted.Marker[UniqueRule.OwnerAttribute]) && !Model.Conditions.Expired(context.Now).Matches(held));
        foreach (var (entry, claim, _) in violated.DistinctBy(wanted => wanted.Entry.Index))
            run.Fail(entry, claim.Violation());
    }
}
