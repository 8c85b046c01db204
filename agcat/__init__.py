"""agcat"""
