import pytest

from anylipi.cluster import Cluster, check_index_name, path
from anylipi.errors import ClusterError, InputError

REFUSED = ["News", "a b", "a*", "a,b", "a/b", "a#b", "a:b", "_all", "-a", "+a", "..", "क" * 86]


@pytest.mark.parametrize("name", [*REFUSED, "", ".kibana", "<a-{now}>", "a\n", "a\ud800"])
def test_a_name_that_is_not_one_plain_index_is_refused(name):
    with pytest.raises(InputError, match="cannot name an index"):
        check_index_name(name)


def test_the_servers_refuse_the_same_names(any_client):
    for name in REFUSED:
        with pytest.raises(ClusterError) as caught:
            Cluster(any_client).request("PUT", path(name))
        assert caught.value.status == 400, name


def test_odd_names_and_ids_reach_the_server_intact(any_client, index_name):
    cluster, name = Cluster(any_client), f"{index_name}-समाचार+50%.v1"
    check_index_name(name)
    for id_ in ["a/b?c#d", "..", "கமல் 1+1", "%2F"]:
        answer = cluster.request("PUT", path(name, "_doc", id_), {})
        assert (answer["_index"], answer["_id"]) == (name, id_)


def test_an_empty_segment_does_not_widen_a_request():
    with pytest.raises(InputError, match="empty"):
        path("", "_delete_by_query")
