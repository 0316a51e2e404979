using System.Diagnostics.CodeAnalysis;

namespace SimRecorder;

/// <summary>
/// Where recording starts: <c>Recorder.For&lt;Person&gt;().WithKey(p => p.Id).WithTimestep().Build()</c>.
/// </summary>
public static class Recorder
{
    /// <summary>Begins the set-up of a recorder whose columns are the public fields and properties of a type.</summary>
    /// <typeparam name="T">A class, struct, record or interface, public or not.</typeparam>
    public static RecorderBuilder<T> For<[DynamicallyAccessedMembers(TypeMembers.Kept)] T>()
    {
        CompilerRehearsal.Once.Begin();
        return new(new RecorderSetup(new MappingSpec(typeof(T))));
    }

    /// <summary>
    /// Begins the set-up of a recorder whose <c>RecordAll</c> takes a grid. Its keys are <c>Row</c> and <c>Column</c>.
    /// </summary>
    /// <typeparam name="T">
    /// The type of the cells: a scalar, or a class or struct whose members become columns.
    /// </typeparam>
    /// <param name="name">The column of a scalar.</param>
    public static RecorderBuilder<GridCell<T>> ForGrid<[DynamicallyAccessedMembers(TypeMembers.Kept)] T>(
        string name = "Value"
    )
    {
        var cells = For<GridCell<T>>()
            .WithKey(cell => cell.Row)
            .WithKey(cell => cell.Column)
            .Rename(cell => cell.Value, name);
        return new(cells.Setup with { Mapping = cells.Spec with { IsGrid = true } });
    }
}
