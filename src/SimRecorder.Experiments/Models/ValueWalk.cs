using System.Collections;
using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Linq.Expressions;
using System.Reflection;

namespace SimRecorder;

/// <summary>
/// Hashes all that the values of a model's variables hold, and has the code that they bring read. Unlike a set's
/// fingerprint, it leaves out no member, and looks into lambdas, expression trees and .NET's generic types.
/// </summary>
/// <param name="parts">Told of what cannot be looked into.</param>
/// <param name="code">Reads the code.</param>
/// <param name="addScope">Takes the object that a delegate works on, and gives its number.</param>
[RequiresUnreferencedCode(StoredState.TrimWarning)]
internal sealed class ValueWalk(ModelParts parts, CodeWalk code, Func<object, int> addScope)
{
    private readonly StateHasher _hasher = new(rules: null);
    private readonly Dictionary<Type, (ValueLayout Layout, string Name)> _known = [];

    // Breadth first, so that a long chain cannot overflow the stack.
    private readonly Queue<object> _waiting = [];
    private readonly Dictionary<object, int> _numbers = new(ReferenceEqualityComparer.Instance);
    private HashInput _input = new();

    public void Add(HashInput input, object root) => Walk(input, () => Add(root));

    public void Add(HashInput input, FieldInfo field, object? owner) => Walk(input, () => AddField(field, owner));

    private void Walk(HashInput input, Action addRoot)
    {
        _input = input;
        _waiting.Clear();
        addRoot();
        while (_waiting.TryDequeue(out var next))
            AddState(next);
    }

    private void AddField(FieldInfo field, object? owner)
    {
        var value = field.GetValue(owner);
        if (field.Name == "<>4__this" && value is not null)
            AddTarget(value);
        else
            Add(value);
    }

    private void Add(object? value)
    {
        if (value is null or nint)
        {
            _input.Add("");
        }
        else if (ScalarType.Of(value.GetType()) is not null)
        {
            AddScalar(value);
        }
        else if (value is MemberInfo member)
        {
            _input.Add(member is Type type ? code.Show(type) : code.ReachValue(member));
        }
        else if (MemberNames.IsScope(value.GetType()) && Origins.Of(value.GetType()) == Origin.Own)
        {
            AddTarget(value);
        }
        else if (value is ValueType || _numbers.TryAdd(value, _numbers.Count))
        {
            _input.Add("new");
            _waiting.Enqueue(value);
        }
        else
        {
            _input.Add(_numbers[value]);
        }
    }

    // Unlike a run's id, it tells 0 from -0, and 1.0m from 1.00m.
    private void AddScalar(object value)
    {
        _input.Add(value is Enum ? LayoutOf(value.GetType()).Name : value.GetType().Name);
        if (value is double real)
            _input.Add(BitConverter.DoubleToInt64Bits(real));
        else if (value is int whole)
            _input.Add(whole);
        else if (value is float or decimal or Enum)
            _input.Add(((IFormattable)value).ToString(value is Enum ? "D" : null, CultureInfo.InvariantCulture));
        if (value is not (double or int))
            _input.Add(StateHasher.Spell(value));
    }

    private void AddTarget(object? target)
    {
        if (target is null || Origins.Of(target.GetType()) != Origin.Own || target is ValueType or ICollection)
        {
            Add(target);
            return;
        }

        _input.Add(code.ReachOverrides(target.GetType()));
        _input.Add(addScope(target));
    }

    private void AddState(object value)
    {
        if (value is Delegate function)
            AddFunctions(function);
        else if (value is Expression tree)
            new TreeWalk(this, code).Visit(tree);
        else if (value is Recording data)
            _input.Add((long)RowDigest.InOrder(data));
        else if (value is MemoryStream bytes)
            _input.Add(bytes.ToArray());
        else if (value.GetType() is { Name: "AsyncLocal`1" } local)
            Add(local.GetProperty("Value")!.GetValue(value));
        else
            AddObject(value);
    }

    private void AddFunctions(Delegate function)
    {
        foreach (var part in function.GetInvocationList())
        {
            var isOurs = part.Method.DeclaringType is { } owner && Origins.Of(owner) == Origin.Ours;
            _input.Add(isOurs ? part.Method.Name.Split('>')[0] : code.Reach(part.Method));
            AddTarget(part.Target);
        }
    }

    private void AddObject(object value)
    {
        var (layout, name) = LayoutOf(value.GetType());
        if (layout.IsLive)
            return;
        _input.Add(name);
        if (layout.State.HasItems)
            AddItems((IEnumerable)value, layout);
        else if (layout.IsText)
            _input.Add(StateHasher.Spell(value));
        foreach (var field in layout.Fields)
        {
            // A setting that a later release adds is unset.
            if (layout.Origin == Origin.Ours && field.Info.GetValue(value) is null or false or 0 or Array { Length: 0 })
                continue;
            _input.Add(field.Name);
            AddField(field.Info, value);
        }
    }

    private (ValueLayout Layout, string Name) LayoutOf(Type type)
    {
        if (_known.TryGetValue(type, out var known))
            return known;
        var layout = new ValueLayout(type, _hasher.LayoutOf(type));
        if (layout.HidesState)
            parts.AddDoubt($"a {type.Name}");

        // Our types' names may change with our version.
        var name = code.Show(type);
        return _known[type] = (layout, layout.Origin == Origin.Ours ? "" : name);
    }

    private void AddItems(IEnumerable items, ValueLayout layout)
    {
        for (var dimension = 0; dimension < (items as Array)?.Rank; dimension++)
            _input.Add(((Array)items).GetLength(dimension));
        if (layout.PrimitiveItem is { } primitive)
        {
            _input.AddItems(items as Array ?? ArrayOf((ICollection)items, primitive.Type), primitive.Size);
        }
        else
        {
            Add(layout.State.GroupKey?.GetValue(items));
            Add(layout.Comparer?.GetValue(items));
            foreach (var item in _hasher.ItemsOf(items, layout.State))
                Add(item);
        }

        _input.Add("end");
    }

    [UnconditionalSuppressMessage("AOT", "IL3050", Justification = "The list keeps its items in such an array.")]
    private static Array ArrayOf(ICollection list, Type item)
    {
        var array = Array.CreateInstance(item, list.Count);
        list.CopyTo(array, 0);
        return array;
    }

    private sealed class TreeWalk(ValueWalk values, CodeWalk code) : ExpressionVisitor
    {
        private readonly List<ParameterExpression> _parameters = [];

        [UnconditionalSuppressMessage("Trimming", "IL2026", Justification = "Only a walk that warns makes one.")]
        public override Expression? Visit(Expression? node)
        {
            values._input.Add(
                node is null ? "" : $"{node.NodeType} {(node is ConstantExpression ? "" : code.Show(node.Type))}"
            );
            if (node is ParameterExpression parameter && !_parameters.Contains(parameter))
                _parameters.Add(parameter);
            if (node is MemberExpression { Expression: ConstantExpression owner } variable)
            {
                values.AddTarget(owner.Value);
                values.Add(variable.Member);
                return node;
            }

            values.Add(
                node switch
                {
                    ConstantExpression constant => constant.Value,
                    ParameterExpression used => _parameters.IndexOf(used),
                    MemberExpression read => read.Member,
                    MethodCallExpression call => call.Method,
                    NewExpression creation => creation.Constructor,
                    UnaryExpression unary => unary.Method,
                    BinaryExpression binary => binary.Method,
                    TypeBinaryExpression test => test.TypeOperand,
                    MemberInitExpression creation => creation.Bindings.Select(binding => binding.Member).ToArray(),
                    _ => null,
                }
            );
            base.Visit(node);
            values._input.Add("end");
            return node;
        }
    }
}
