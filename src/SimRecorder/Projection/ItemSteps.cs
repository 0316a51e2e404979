namespace SimRecorder;

/// <summary>Makes the step that reads a list or a dictionary of scalars, with a type for each kind of cell.</summary>
internal sealed class ItemSteps(ItemReads reads, CellPlace[] cells) : IValueVisitor<Step<object>?>
{
    public static Step<object>? For(ItemReads reads, Type item, CellPlace[] cells)
    {
        var steps = new ItemSteps(reads, cells);
        return item == typeof(string) ? steps.Plain<string?>() : ScalarType.Of(item)!.AcceptValue(steps);
    }

    public Step<object>? Visit<T>()
        where T : struct
    {
        if (reads.Get is not Func<object, int, T?> get)
            return Plain<T>();
        return new Items<T?>(reads, get, (target, index, item) =>
            cells[index].Set(target, item.GetValueOrDefault(), item is null)
        );
    }

    private Items<T>? Plain<T>() =>
        reads.Get is Func<object, int, T> get
            ? new(reads, get, (target, index, item) => cells[index].Set(target, item, isNull: false))
            : null;

    private sealed class Items<T>(ItemReads reads, Func<object, int, T> get, Action<ProjectionTarget, int, T> store)
        : Step<object>
    {
        public override void Run(ref object owner, in StepTarget place)
        {
            var count = reads.Count(owner);
            for (var index = 0; index < count; index++)
            {
                if (reads.Has?.Invoke(owner, index) != false)
                    store(place.Target, index, get(owner, index));
            }
        }
    }
}
