namespace SimRecorder;

/// <summary>The function that was passed to <c>WithTime</c>.</summary>
internal abstract class ModelClock
{
    /// <summary>Reads it as a cell, by way of a conversion if there is one.</summary>
    public abstract Func<ScalarValue> Reader(Conversion? conversion, string column);
}

internal sealed class ModelClock<TTime>(Func<TTime> clock) : ModelClock
{
    public override Func<ScalarValue> Reader(Conversion? conversion, string column) =>
        conversion?.Converter switch
        {
            null => () => ScalarValue.Of(clock()),
            IConverter<TTime> typed => () => clock() is { } time ? typed.CellOf(time, column) : ScalarValue.Null,
            var boxed => () => clock() is { } time ? boxed.CellOfBoxed(time, column) : ScalarValue.Null,
        };
}
