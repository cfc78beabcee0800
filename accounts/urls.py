from django.contrib.auth.views import LogoutView
from django.urls import path

from accounts.views import entry, managing, own, status

urlpatterns = [
    path("sign-in/", entry.SignIn.as_view(), name="sign-in"),
    path("sign-out/", LogoutView.as_view(), name="sign-out"),
    path("first-manager/<slug:secret>/", entry.first_manager, name="first-manager"),
    path("set-password/<int:pk>/<slug:secret>/", entry.set_password, name="set-password"),
    path("account/password/", own.change_password, name="change-password"),
    path("account/tokens/", own.tokens, name="tokens"),
    path("account/tokens/<int:pk>/revoke/", own.revoke_token, name="revoke-token"),
    path("laboratory/", managing.laboratory_page, name="laboratory"),
    path("laboratory/logo/", managing.logo_page, name="logo"),
    path("laboratory/status/", status.status_page, name="status"),
    path("users/", managing.user_list, name="users"),
    path("users/new/", managing.add_user, name="add-user"),
    path("users/<int:pk>/", managing.user_page, name="user"),
    path("users/<int:pk>/disable/", managing.set_active, {"is_active": False}, name="disable-user"),
    path("users/<int:pk>/enable/", managing.set_active, {"is_active": True}, name="enable-user"),
    path("users/<int:pk>/reset-password/", managing.reset_password, name="reset-password"),
]
