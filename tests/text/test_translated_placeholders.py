"""Placeholders and "no control" phrases in other languages."""

from fmeagraph.text.placeholders import is_control, is_placeholder


def test_placeholders_and_denied_controls():
    assert all(map(is_placeholder, ["nicht vorhanden", "Aucune à ce jour", "No procede", "暫無", "현재 없음"]))
    assert not any(map(is_control, ["Keine Überwachung", "Ningún control", "Nenhum controle", "無管制", "无现行控制"]))
    assert all(map(is_control, ["Sichtprüfung", "Pas de vis contrôlé", "无损检测", "無負荷試験"]))
