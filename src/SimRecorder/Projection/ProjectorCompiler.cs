using System.Diagnostics.CodeAnalysis;
using System.Linq.Expressions;
using FastExpressionCompiler;

namespace SimRecorder;

internal static class ProjectorCompiler
{
    public static ProjectRows<T> Compile<T>(Mapping mapping, MappingSpec spec, bool interpret)
    {
        if (interpret && DirectProjector<T>.For(mapping) is { } direct)
            return direct;
        var tree = ProjectorTree.Build<T>(mapping, interpret);
        if (interpret)
            return tree.Compile(preferInterpretation: true);
        if (SuitsFastCompiler(spec) && !CallsConverters(mapping.Root) && CompileFast(tree) is { } compiled)
            return compiled;
        return tree.Compile();
    }

    public static bool SuitsFastCompiler(MappingSpec spec) =>
        Array.TrueForAll(spec.Computed, column => IsPlain(column.Value)) && Array.TrueForAll(spec.Filters, IsPlain);

    // Apart, so that the compiler's assembly is not even loaded where it cannot run.
    [UnconditionalSuppressMessage(
        "Trimming",
        "IL2026",
        Justification = "A tree that it cannot compile goes to the framework's compiler."
    )]
    public static ProjectRows<T>? CompileFast<T>(Expression<ProjectRows<T>> tree) =>
        tree.CompileFast(ifFastFailedReturnNull: true);

    // They are methods of captured objects, which PlainExpressions does not vouch for.
    private static bool CallsConverters(ValueNode node) =>
        node.Source is TryExpression or MethodCallExpression { Object: MemberExpression }
        || node.Children.Exists(CallsConverters);

    private static bool IsPlain(LambdaExpression lambda) => PlainExpressions.IsPlain(MemberChain.BodyOf(lambda));
}
