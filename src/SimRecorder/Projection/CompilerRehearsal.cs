using static System.Linq.Expressions.Expression;

namespace SimRecorder;

internal static class CompilerRehearsal
{
    public static Rehearsal Once { get; } = new(() => Run());

    /// <summary>Compiles a loop with the kinds of expression that every projector has. It is never called.</summary>
    public static ProjectRows<string>? Run()
    {
        var (item, rest) = (Parameter(typeof(string)), Parameter(typeof(string[])));
        var (next, end) = (Parameter(typeof(int)), Parameter(typeof(int)));
        var (target, arrays) = (Parameter(typeof(ProjectionTarget)), Parameter(typeof(object[])));
        var row = Variable(typeof(int));
        var targetRow = Field(target, typeof(ProjectionTarget).GetField(nameof(ProjectionTarget.Row))!);
        var length = Property(item, typeof(string).GetProperty(nameof(string.Length))!);
        var done = Label(typeof(int));
        var step = Block(
            IfThen(Not(ReferenceNotEqual(item, Constant(null))), Break(done, next)),
            CellStores.Unchecked(arrays, 0, Convert(row, typeof(long)), length),
            Assign(targetRow, Add(row, Constant(1))),
            IfThen(GreaterThanOrEqual(next, end), Break(done, Constant(-1))),
            Assign(item, ArrayIndex(rest, next)),
            Empty()
        );
        var body = Block([row], Assign(row, targetRow), Loop(step, done));
        return ProjectorCompiler.CompileFast(Lambda<ProjectRows<string>>(body, item, rest, next, end, target, arrays));
    }
}
