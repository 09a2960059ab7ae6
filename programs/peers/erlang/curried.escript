#!/usr/bin/env escript
%% The benchmarks for Erlang's interpreter, after Figure 6 of Cohen, Giavitto and Michel: every
%% function is a fun of one argument, and a reference is a key of the process dictionary.
%% Usage: curried.escript PROGRAM SIZE
-mode(interpret).

-spec main([string()]) -> ok.
main([Name, Size]) ->
    Program = program(Name),
    Start = erlang:monotonic_time(nanosecond),
    Answer = Program(list_to_integer(Size)),
    io:format("~b~n~b~n", [Answer, erlang:monotonic_time(nanosecond) - Start]).

-spec omega(fun()) -> term().
omega(F) -> F(F).

-spec range(integer()) -> fun((integer()) -> [integer()]).
range(Low) -> fun(High) -> if Low > High -> []; true -> [Low | (range(Low + 1))(High)] end end.

-spec weigh(integer()) -> fun(([integer()]) -> integer()).
weigh(Position) -> fun([]) -> 0; ([X | Rest]) -> Position * X + (weigh(Position + 1))(Rest) end.

-spec program(string()) -> fun((integer()) -> integer()).
program("fib-omega") ->
    omega(fun(F) -> fun(N) -> if N =< 1 -> 1; true -> (F(F))(N - 2) + (F(F))(N - 1) end end end);
program("fib-imp") ->
    put(fib, fun(N) -> if N =< 1 -> 1; true -> (get(fib))(N - 2) + (get(fib))(N - 1) end end),
    get(fib);
program("ack-omega") ->
    (omega(fun(F) -> fun(M) -> fun(N) ->
        if M == 0 -> N + 1;
           N == 0 -> ((F(F))(M - 1))(1);
           true -> ((F(F))(M - 1))(((F(F))(M))(N - 1))
        end end end end))(3);
program("ack-imp") ->
    put(ack, fun(M) -> fun(N) ->
        if M == 0 -> N + 1;
           N == 0 -> ((get(ack))(M - 1))(1);
           true -> ((get(ack))(M - 1))(((get(ack))(M))(N - 1))
        end end end),
    (get(ack))(3);
program("sort-omega") ->
    Insert = omega(fun(F) -> fun(X) ->
        fun([First | Rest]) when X > First -> [First | ((F(F))(X))(Rest)];
           (Sorted) -> [X | Sorted]
        end end end),
    Sort = omega(fun(F) -> fun([]) -> []; ([X | Rest]) -> (Insert(X))((F(F))(Rest)) end end),
    Down = omega(fun(F) -> fun(0) -> []; (K) -> [K | (F(F))(K - 1)] end end),
    fun(N) -> (weigh(1))(Sort(Down(N))) end;
program("sort-imp") ->
    put(insert, fun(X) ->
        fun([First | Rest]) when X > First -> [First | ((get(insert))(X))(Rest)];
           (Sorted) -> [X | Sorted]
        end end),
    put(sort, fun([]) -> []; ([X | Rest]) -> ((get(insert))(X))((get(sort))(Rest)) end),
    put(down, fun(0) -> []; (K) -> [K | (get(down))(K - 1)] end),
    fun(N) -> (weigh(1))((get(sort))((get(down))(N))) end;
program("queens-imp") ->
    put(safe, fun(Column) -> fun(Distance) ->
        fun([]) -> true;
           ([Other | _]) when Other == Column; Other == Column + Distance;
                              Other == Column - Distance -> false;
           ([_ | Rest]) -> (((get(safe))(Column))(Distance + 1))(Rest)
        end end end),
    put(count, fun(N) -> fun(Rows) -> fun(Column) -> fun(Placed) ->
        if Rows == 0 -> 1;
           Column == 0 -> 0;
           true ->
               case (((get(safe))(Column))(1))(Placed) of
                   true -> ((((get(count))(N))(Rows - 1))(N))([Column | Placed]);
                   false -> 0
               end + ((((get(count))(N))(Rows))(Column - 1))(Placed)
        end end end end end),
    fun(N) -> ((((get(count))(N))(N))(N))([]) end;
program("tak") ->
    Tak = fun T(X) -> fun(Y) -> fun(Z) ->
        if Y < X -> ((T(((T(X - 1))(Y))(Z)))(((T(Y - 1))(Z))(X)))(((T(Z - 1))(X))(Y));
           true -> Z
        end end end end,
    fun(N) -> ((Tak(3 * N))(2 * N))(N) end;
program("mergesort") ->
    Randoms = fun R(K) -> fun(Seed) ->
        if K == 0 -> []; true -> [Seed rem 1000 | (R(K - 1))(Seed * 16807 rem 2147483647)] end
    end end,
    Alternate = fun A([X, _ | Rest]) -> [X | A(Rest)]; A(Short) -> Short end,
    Merge = fun M(Left) -> fun(Right) ->
        if Left == [] -> Right;
           Right == [] -> Left;
           hd(Left) =< hd(Right) -> [hd(Left) | (M(tl(Left)))(Right)];
           true -> [hd(Right) | (M(Left))(tl(Right))]
        end end end,
    Sort = fun S([_, _ | _] = All) -> (Merge(S(Alternate(All))))(S(Alternate(tl(All))));
               S(Short) -> Short
           end,
    fun Repeat(0) -> 0; Repeat(Seed) -> (weigh(1))(Sort((Randoms(1000))(Seed))) + Repeat(Seed - 1) end;
program("sieve") ->
    Strike = fun S(Prime) ->
        fun([]) -> [];
           ([X | Rest]) when X rem Prime == 0 -> (S(Prime))(Rest);
           ([X | Rest]) -> [X | (S(Prime))(Rest)]
        end end,
    Count = fun C([]) -> 0; C([Prime | Rest]) -> 1 + C((Strike(Prime))(Rest)) end,
    fun Repeat(0) -> 0; Repeat(Limit) -> Count((range(2))(Limit)) + Repeat(Limit - 1) end;
program("church") ->
    Successor = fun(A) -> fun(F) -> fun(X) -> F((A(F))(X)) end end end,
    Predecessor = fun(A) -> fun(F) -> fun(X) ->
        ((A(fun(G) -> fun(H) -> H(G(F)) end end))(fun(_) -> X end))(fun(U) -> U end)
    end end end,
    Plus = fun(A) -> fun(B) -> fun(F) -> fun(X) -> (A(F))((B(F))(X)) end end end end,
    Times = fun(A) -> fun(B) -> fun(F) -> A(B(F)) end end end,
    Numeral = fun C(0) -> fun(_) -> fun(X) -> X end end; C(K) -> Successor(C(K - 1)) end,
    fun(N) ->
        A = Numeral(N),
        (((Plus((Times((Times(A))(A)))(Predecessor(A))))(A))(fun(K) -> K + 1 end))(0)
    end;
program("pipeline") ->
    Fold = fun(F, List) -> lists:foldl(fun(X, Total) -> (F(Total))(X) end, 0, List) end,
    fun(N) ->
        Numbers = (range(1))(N),
        Pass = fun(K) ->
            Fold(fun(Sum) -> fun(Y) -> Sum + Y end end,
                 lists:filter(fun(Y) -> Y rem 3 == 0 end,
                              lists:map(fun(X) -> X * X + K end, Numbers)))
        end,
        Fold(fun(Total) -> fun(K) -> Total + Pass(K) end end, Numbers)
    end;
program("binomial-cps") ->
    Choose = fun C(Row) -> fun(Column) -> fun(Return) ->
        if Column == 0; Column == Row -> Return(1);
           true ->
               ((C(Row - 1))(Column - 1))(fun(Left) ->
                   ((C(Row - 1))(Column))(fun(Right) -> Return(Left + Right) end)
               end)
        end end end end,
    fun(N) -> ((Choose(2 * N))(N))(fun(Result) -> Result end) end.
