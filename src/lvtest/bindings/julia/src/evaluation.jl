# The functions of a problem and a point.

const Point = AbstractVector{<:Real}
const Gradient = AbstractVector{<:AbstractFloat}

"`output` is a pointer, or a contiguous array of `Float64`, with that many entries."
@inline function evaluate!(output, entries::Int, p::Problem, call::Call, x::Point)
    n = length(x)
    is_contiguous(x) && return call!(output, entries, p.key, call, x, n)
    n == p.n || return call!(output, entries, p.key, call, C_NULL, n)  # refused unread, so not worth a copy
    with_scratch(n) do point
        for (k, coordinate) in enumerate(x)
            unsafe_store!(point, coordinate, k)
        end
        call!(output, entries, p.key, call, point, n)
    end
    return output
end

"A new array, for a result whose order by rows is also its order by columns."
@inline function evaluate(p::Problem, call::Call, x::Point, dimensions::Int...)
    output = new_array(dimensions...)
    return evaluate!(output, length(output), p, call, x)
end

"A new array whose first index counts functions. The library stores them one after another."
@inline function evaluate_each(p::Problem, call::Call, x::Point, dimensions::Int...)
    output = new_array(dimensions...)
    entries = length(output)
    size(output, 1) == 1 && return evaluate!(output, entries, p, call, x)
    return with_scratch(scratch -> load_by_rows!(output, evaluate!(scratch, entries, p, call, x)), entries)
end

@inline function check_gradient(g::Gradient, p::Problem, x::Point)
    length(g) == p.n || throw_length(length(g), p.n)
    Base.mightalias(g, x) && throw(ArgumentError("g must not share memory with x"))
end

@noinline throw_length(entries, n) = throw(DimensionMismatch("g has $entries entries, but n is $n"))

"F(x)."
value(p::Problem, x::Point) = with_scratch(f -> unsafe_load(evaluate!(f, 1, p, CALL_VALUE, x)), 1)

(p::Problem)(x) = value(p, x)

"A subgradient of F."
subgradient(p::Problem, x::Point) = evaluate(p, CALL_SUBGRADIENT, x, p.n)

"Writes a subgradient of F into `g`, and returns `g`."
function subgradient!(g::Gradient, p::Problem, x::Point)
    check_gradient(g, p, x)
    is_contiguous(g) && return evaluate!(g, p.n, p, CALL_SUBGRADIENT, x)
    return with_scratch(scratch -> load!(g, evaluate!(scratch, p.n, p, CALL_SUBGRADIENT, x)), p.n)
end

"The tuple of F(x) and a subgradient."
function value_and_subgradient(p::Problem, x::Point)
    g = evaluate(p, CALL_VALUE_AND_SUBGRADIENT, x, p.n + 1)
    f = pop!(g)
    return f, g
end

"Writes a subgradient of F into `g`, and returns F(x)."
function value_and_subgradient!(g::Gradient, p::Problem, x::Point)
    check_gradient(g, p, x)
    return with_scratch(p.n + 1) do scratch
        evaluate!(scratch, p.n + 1, p, CALL_VALUE_AND_SUBGRADIENT, x)
        load!(g, scratch)
        unsafe_load(scratch, p.n + 1)
    end
end

"The n × n Hessian of the branch of F whose gradient `subgradient` returns."
hessian(p::Problem, x::Point) = evaluate(p, CALL_HESSIAN, x, p.n, p.n)

"The m partial functions."
partials(p::Problem, x::Point) = evaluate(p, CALL_PARTIALS, x, p.m)

"Their m × n Jacobian."
jacobian(p::Problem, x::Point) = evaluate_each(p, CALL_JACOBIAN, x, p.m, p.n)

"Their Hessians, as an m × n × n array: `[k, :, :]` is that of partial function k."
hessians(p::Problem, x::Point) = evaluate_each(p, CALL_HESSIANS, x, p.m, p.n, p.n)

"In dc, the convex f1 and f2 of F = f1 - f2."
components(p::Problem, x::Point) = evaluate(p, CALL_COMPONENTS, x, 2)

"Their subgradients, as the rows of a 2 × n matrix."
component_subgradients(p::Problem, x::Point) = evaluate_each(p, CALL_COMPONENT_SUBGRADIENTS, x, 2, p.n)
