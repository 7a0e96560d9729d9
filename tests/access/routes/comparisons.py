from tests.access.policies import ACTION, READ, rows

ROUTES = {
    "weights": READ,
    "comparison": READ,
    **rows("comparisons"),
    "api:comparisons-weights": READ,
    "api:comparisons-ranking": READ,
    "api:comparisons-alternatives": ACTION,
    **rows("items"),
    **rows("judgments"),
    "api:judgments-paste": ACTION,
}
